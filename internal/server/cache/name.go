package cache

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"hash/crc32"
	"path/filepath"
	"strconv"
	"strings"
)

// Key returns a key for a Disk: a digest of text, then an extension.
func Key(text, extension string) string {
	digest := sha256.Sum256([]byte(text))
	return hex.EncodeToString(digest[:16]) + "." + extension
}

// entry is a file of a Disk.
type entry struct {
	key  string
	size int64
}

// fileName is KIND-DIGEST-SIZE-CHECK.EXTENSION. The check sum tells the cache's
// own files from any that merely look like them, and the size tells a whole file
// from one that a power cut left short.
func (e entry) fileName(kind string) string {
	digest, extension, _ := strings.Cut(e.key, ".")
	stem := kind + "-" + digest + "-" + strconv.FormatInt(e.size, 10)
	return fmt.Sprintf("%s-%08x.%s", stem, crc32.ChecksumIEEE([]byte(stem+extension)), extension)
}

// parseFileName undoes fileName.
func parseFileName(kind, name string) (e entry, ours bool) {
	parts := strings.Split(name, "-")
	if len(parts) != 4 {
		return e, false
	}
	size, err := strconv.ParseInt(parts[2], 10, 64)
	e = entry{key: parts[1] + filepath.Ext(name), size: size}
	return e, err == nil && e.fileName(kind) == name
}
