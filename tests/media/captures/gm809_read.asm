; Reads whole cylinders on a GM809. A sector gets one more try, which 0FF0 counts.
;
; At 0080 are the byte for CONTROL, the number of sectors and of sides, and then the cylinders,
; ending with FF. The sectors go to 1000 onwards. It halts with A = 0, or with the WD1797's errors.

        INCLUDE "../../../boards/gm809/firmware/gm809.inc"

SELECTION       EQU     0080H
SECTORS         EQU     0081H
SIDES           EQU     0082H
LIST            EQU     0083H
RETRIES         EQU     0FF0H
STEP_RATE       EQU     03H             ; without these bits, 6 ms a track

        ORG     0100H

START:  ld      sp,RETRIES
        xor     a
        ld      (RETRIES),a
        ld      a,DO_STOP
        call    COMMAND
        ld      a,(SELECTION)
        call    RUN_MOTORS
        ld      a,DO_RESTORE
        call    MOVE_HEAD
        ld      hl,1000H
        ld      ix,LIST

_cylinder:
        ld      a,(ix)
        inc     a
        jr      z,_done
        dec     a
        inc     ix
        out     (FDC_DATA),a
        ld      a,DO_SEEK & ~STEP_RATE
        call    MOVE_HEAD
        jr      nz,_done
        ld      d,0

_side:  ld      e,1
_sector:
        push    hl
        call    READ
        pop     bc
        jr      z,_next
        ld      hl,RETRIES
        inc     (hl)
        ld      h,b
        ld      l,c
        call    READ
        jr      nz,_done
_next:  inc     e
        ld      a,(SECTORS)
        cp      e
        jr      nc,_sector
        inc     d
        ld      a,(SIDES)
        cp      d
        jr      nz,_side
        jr      _cylinder

_done:  halt

; Reads sector E of side D to HL.
READ:   ld      a,e
        out     (FDC_SECTOR),a
        cp      1
        ld      a,DO_READ
        jr      nz,_settled
        or      AFTER_SETTLING
_settled:
        add     a,d                     ; twice is ON_SIDE_1
        add     a,d
        call    COMMAND
        READ_BYTES
        jp      END_TRANSFER

        INCLUDE "../../../boards/gm809/firmware/fdc.inc"
