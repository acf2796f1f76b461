//go:build gc && !purego

#include "textflag.h"

// func Current() ID
TEXT ·Current(SB), NOSPLIT, $0-8
	MOVL (TLS), AX
	MOVL AX, ret_lo+0(FP)
	MOVL $0, ret_hi+4(FP)
	RET
