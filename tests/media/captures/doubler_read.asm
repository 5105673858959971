; Reads IBM MFM sectors of 512 bytes on a DOUBLER, for ever. It needs a Z80 at 4 MHz.
;
; The board knows nothing of this format, but its PLO, mark search and CRC serve. Sector n goes to
; 1000 + 200 (n - 1), and 0800 + n becomes 1 once the board's CRC has passed it.

        INCLUDE "../../../boards/doubler/firmware/doubler.inc"

PASSED          EQU     0800H
BUFFERS         EQU     1000H
MOST_SECTORS    EQU     20
DATA_MARK       EQU     0FBH
SKIPPED_GAP     EQU     23              ; to well within the zeros, which a write splice opens

; Goes to `missed` unless the next field opens with A1 A1 A1 and `mark`.
OPEN_FIELD MACRO mark, missed
        LOCAL   sync, search
        ld      a,SYNC_CLOCKS
        ld      (WRCLK),a
sync:   ld      a,(SYNCPORT)
        or      a
        jr      nz,sync
        ld      a,MFM_MARK_CLOCKS
        ld      (WRCLK),a
search: ld      a,(RDMRKCRC)            ; twelve zeros outlast one search
        or      a
        jr      z,search
        cp      (hl)
        jp      nz,missed
        cp      (hl)
        ld      a,(hl)
        cp      mark
        jp      nz,missed
        ENDM

CHECK_CRC MACRO
        ld      a,(hl)
        ld      a,(hl)
        ld      a,(hl)                  ; the checker runs a byte behind
        ld      a,(RDSTAT)
        and     CRC_ERROR
        ENDM

        ORG     0100H

START:  ld      hl,PASSED
_clear: ld      (hl),0
        inc     l
        jr      nz,_clear
        ld      a,LOW ~STEP_N           ; STEP may power up active: deselect before ending it
        ld      (WRCONT),a
        inc     a
        ld      (WRCONT),a
        ld      a,LOW ~(DRIVE_A_N | FM_CLOCK)
        ld      (WRCONT),a
        ld      hl,RDDATA

NEXT:   ld      a,(RDMARK)              ; keeps the head loaded
        OPEN_FIELD ID_MARK, NEXT
        ld      a,(hl)                  ; cylinder
        ld      a,(hl)                  ; head
        ld      c,(hl)                  ; sector
        ld      a,(hl)                  ; size
        CHECK_CRC
        jr      nz,NEXT
        ld      a,(hl)
        ld      a,c
        dec     a
        cp      MOST_SECTORS
        jr      nc,NEXT
        ld      e,(hl)
        add     a,a
        add     a,HIGH BUFFERS
        ld      d,a
        ld      e,0
        ld      a,(hl)
        ld      b,HIGH PASSED
        ld      a,(bc)
        or      a
        jr      nz,NEXT
        ld      b,SKIPPED_GAP
_gap:   ld      a,(hl)
        djnz    _gap

        OPEN_FIELD DATA_MARK, NEXT
_data:  REPT    2
        ld      a,(hl)
        ld      (de),a
        inc     de
        ENDM
        djnz    _data
        CHECK_CRC
        jp      nz,NEXT
        ld      b,HIGH PASSED
        inc     a
        ld      (bc),a
        jp      NEXT
