//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// BELOW sets mask to the lanes, among four at offset, that are under a limit.
#define BELOW(offset, mask) \
	VSUBPD    offset(R8)(AX*8), Y0, Y3  \
	VADDPD    offset(SI)(AX*8), Y3, Y3  \
	VSUBPD    offset(R9)(AX*8), Y1, Y4  \
	VADDPD    Y4, Y3, Y3                \
	VMAXPD    offset(R10)(AX*8), Y2, Y4 \
	VCMPPD    $1, Y4, Y3, Y3            \
	VMOVMSKPD Y3, mask

// func nextAVX2(r *Row, from int, limit float64) (lane int, found bool)
TEXT ·nextAVX2(SB), NOSPLIT, $0-33
	MOVQ         r+0(FP), DI
	MOVQ         from+8(FP), AX
	MOVQ         Row_Costs(DI), SI
	MOVQ         (Row_Costs+8)(DI), CX
	MOVQ         Row_Prices(DI), R8
	MOVQ         Row_Tiers(DI), R9
	MOVQ         Row_Limits(DI), R10
	VBROADCASTSD Row_Price(DI), Y0
	VBROADCASTSD Row_Tier(DI), Y1
	VBROADCASTSD limit+16(FP), Y2
	SUBQ         $8, CX

loop:
	PREFETCHT0 2048(SI)(AX*8)
	BELOW(0, BX)
	BELOW(32, DX)
	SHLL $4, DX
	ORL  DX, BX
	JNZ  hit
	ADDQ $8, AX
	CMPQ AX, CX
	JLE  loop
	MOVB $0, found+32(FP)
	JMP  done

hit:
	BSFL BX, BX
	ADDQ BX, AX
	MOVB $1, found+32(FP)

done:
	MOVQ AX, lane+24(FP)
	VZEROUPPER
	RET

// SIZES folds four values into finest, largest and Y2. A zero counts as +Inf for finest.
#define SIZES(offset, finest, largest) \
	VANDPD offset(SI), Y8, Y3  \
	VCMPPD $3, Y3, Y3, Y4      \
	VORPD  Y4, Y2, Y2          \
	VMAXPD largest, Y3, largest \
	VCMPPD $0, Y10, Y3, Y4     \
	VANDPD Y9, Y4, Y4          \
	VORPD  Y4, Y3, Y3          \
	VMINPD finest, Y3, finest

// func magnitudesAVX2(values []float64, extremes *[12]float64)
TEXT ·magnitudesAVX2(SB), NOSPLIT, $0-32
	MOVQ     values_base+0(FP), SI
	MOVQ     values_len+8(FP), CX
	MOVQ     extremes+24(FP), DI
	VPCMPEQD Y8, Y8, Y8
	VPSRLQ   $53, Y8, Y9
	VPSLLQ   $52, Y9, Y9 // +Inf
	VPSRLQ   $1, Y8, Y8  // all but the sign
	VXORPD   Y10, Y10, Y10
	VMOVAPD  Y9, Y0
	VMOVAPD  Y9, Y5
	VMOVAPD  Y10, Y1
	VMOVAPD  Y10, Y6
	VMOVAPD  Y10, Y2

loop:
	PREFETCHT0 2048(SI)
	SIZES(0, Y0, Y1)
	SIZES(32, Y5, Y6)
	ADDQ    $64, SI
	SUBQ    $8, CX
	JNZ     loop
	VMINPD  Y5, Y0, Y0
	VMAXPD  Y6, Y1, Y1
	VMOVUPD Y0, (DI)
	VMOVUPD Y1, 32(DI)
	VMOVUPD Y2, 64(DI)
	VZEROUPPER
	RET

DATA columns<>+0(SB)/8, $0
DATA columns<>+8(SB)/8, $1
DATA columns<>+16(SB)/8, $2
DATA columns<>+24(SB)/8, $3
DATA columns<>+32(SB)/8, $4
GLOBL columns<>(SB), RODATA|NOPTR, $40

// KEYS folds the four lanes at offset into their columns' minima and into least.
#define KEYS(offset, least) \
	VSUBPD  offset(R8)(AX*8), Y0, Y3  \
	VADDPD  offset(SI)(AX*8), Y3, Y3  \
	VSUBPD  offset(R9)(AX*8), Y1, Y4  \
	VADDPD  Y4, Y3, Y3                \
	VPANDN  Y3, Y2, Y3                \
	VPXOR   Y5, Y6, Y4                \
	VPOR    Y4, Y3, Y3                \
	VPADDQ  Y7, Y6, Y6                \
	VMINPD  least, Y3, least          \
	VMINPD  offset(R10)(AX*8), Y3, Y3 \
	VMOVUPD Y3, offset(R10)(AX*8)

// func minimaAVX2(m *Minima, r *Row, row, count int)
TEXT ·minimaAVX2(SB), NOSPLIT, $0-32
	MOVQ         m+0(FP), BX
	MOVQ         r+8(FP), DI
	MOVQ         count+24(FP), CX
	MOVQ         Row_Costs(DI), SI
	MOVQ         Row_Prices(DI), R8
	MOVQ         Row_Tiers(DI), R9
	MOVQ         Minima_Columns(BX), R10
	VBROADCASTSD Row_Price(DI), Y0
	VBROADCASTSD Row_Tier(DI), Y1
	VPBROADCASTQ Minima_Mask(BX), Y2
	VBROADCASTSD row+16(FP), Y5
	VMOVDQU      columns<>+0(SB), Y6
	VPBROADCASTQ columns<>+32(SB), Y7
	VMOVUPD      Minima_Row(BX), Y8
	VMOVUPD      (Minima_Row+32)(BX), Y9
	XORQ         AX, AX

loop:
	PREFETCHT0 2048(SI)(AX*8)
	KEYS(0, Y8)
	KEYS(32, Y9)
	ADDQ    $8, AX
	CMPQ    AX, CX
	JLT     loop
	VMOVUPD Y8, Minima_Row(BX)
	VMOVUPD Y9, (Minima_Row+32)(BX)
	VZEROUPPER
	RET
