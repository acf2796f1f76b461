package memlimit

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strings"
)

const prefixes = "KMGTPE"

var sizePattern = regexp.MustCompile(`^(\d+(?:\.\d+)?) ?(?:([` + prefixes + `])(I?B?)|B)?$`)

// ParseSize reads a positive number of bytes, such as 4096, 512M or 1.5GiB.
// K, Ki and KiB count in powers of 1024, and KB in powers of 1000.
func ParseSize(text string) (uint64, error) {
	match := sizePattern.FindStringSubmatch(strings.ToUpper(strings.TrimSpace(text)))
	if match == nil {
		return 0, errors.New("expected a size such as 512M, 8G or 1.5GiB")
	}
	size, _ := new(big.Rat).SetString(match[1])
	if prefix := match[2]; prefix != "" {
		base := big.NewRat(1024, 1)
		if match[3] == "B" {
			base = big.NewRat(1000, 1)
		}
		for range strings.Index(prefixes, prefix) + 1 {
			size.Mul(size, base)
		}
	}
	bytes := new(big.Int).Quo(size.Num(), size.Denom())
	if bytes.Sign() == 0 || !bytes.IsUint64() {
		return 0, errors.New("expected a size of at least 1 byte and under 16 EiB")
	}
	return bytes.Uint64(), nil
}

// FormatSize rounds bytes for reading, as in "1.5 GiB".
func FormatSize(bytes uint64) string {
	if bytes < 1024 {
		return fmt.Sprintf("%d bytes", bytes)
	}
	size, prefix := float64(bytes)/1024, 0
	for ; size >= 1023.95; prefix++ {
		size /= 1024
	}
	return fmt.Sprintf("%s %ciB", strings.TrimSuffix(fmt.Sprintf("%.1f", size), ".0"), prefixes[prefix])
}

// Describe gives bytes exactly and rounded, as in "1536 bytes (1.5 KiB)".
func Describe(bytes uint64) string {
	if bytes < 1024 {
		return FormatSize(bytes)
	}
	return fmt.Sprintf("%d bytes (%s)", bytes, FormatSize(bytes))
}
