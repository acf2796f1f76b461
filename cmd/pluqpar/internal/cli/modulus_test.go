package cli

import (
	"math/big"
	"strconv"
	"strings"
	"testing"
)

func TestParseModulus(t *testing.T) {
	for text, want := range map[string]uint64{
		"2":                    2,
		"011":                  11,
		"2^31-1":               1<<31 - 1,
		"2**61 - 1":            1<<61 - 1,
		"2^64-2^32+1":          1<<64 - 1<<32 + 1,
		"119*2^23+1":           998244353,
		"10^9+7":               1000000007,
		"18446744073709551557": 1<<64 - 59,
	} {
		if field, err := parseModulus(text); err != nil || field.Modulus() != want {
			t.Errorf("%q gives %v, %v; want %d", text, field, err, want)
		}
	}
}

func TestParseModulusRefuses(t *testing.T) {
	for reason, texts := range map[string][]string{
		"not prime":   {"0", "1", "6", "561", "3215031751", "2^31"},
		"from 2 to":   {"2^64+13", "18446744073709551629", "2-9", "9^999"},
		"like 2^31-1": {"", "-7", "1 3", "7.0", "0x7", "2^", "2^-1", "2^2^2+1", "2^99999999999", "7+", "p"},
	} {
		for _, text := range texts {
			if _, err := parseModulus(text); err == nil || !strings.Contains(err.Error(), reason) {
				t.Errorf("%q gives %v, want %q", text, err, reason)
			}
		}
	}
}

func FuzzParseModulus(f *testing.F) {
	for _, seed := range []string{"1009", "2^31-1", "119 * 2**23 + 1", "2^64-2^32+1"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		field, err := parseModulus(text)
		if err != nil {
			return
		}
		p := field.Modulus()
		if !new(big.Int).SetUint64(p).ProbablyPrime(4) {
			t.Errorf("%q gives %d, which is not prime", text, p)
		}
		if plain, err := strconv.ParseUint(text, 10, 64); err == nil && plain != p {
			t.Errorf("%q gives %d", text, p)
		}
	})
}
