; Reads whole FM tracks through the PROM's jump table, as an owner's program would.
;
; The track numbers are at TRACKS and end with FF. Their sectors go to 1000 onwards. It halts with
; A = 0, or with READ's error code.

        ORG     0100h

TRACKS  EQU     0080h

START:  ld      hl,0FC00h               ; scratch RAM, as a cold boot leaves it
_clear: ld      (hl),0
        inc     l
        jp      nz,_clear
        ld      a,10
        ld      (0FC10h),a
        ld      c,0
        call    0F806h                  ; SELDSK

_track: ld      hl,(NEXT)
        ld      c,(hl)
        inc     hl
        ld      (NEXT),hl
        ld      a,c
        inc     a
        jp      z,_done
        call    0F809h                  ; SETTRK
        ld      c,1

_sector:
        push    bc
        call    0F80Ch                  ; SETSEC
        ld      hl,(BUFFER)
        ld      b,h
        ld      c,l
        ld      de,128
        add     hl,de
        ld      (BUFFER),hl
        call    0F80Fh                  ; SETDMA
        call    0F812h                  ; READ
        pop     bc
        jp      nz,_done
        inc     c
        ld      a,c
        cp      27
        jp      nz,_sector
        jp      _track

_done:  halt

NEXT:   DW      TRACKS
BUFFER: DW      1000h
