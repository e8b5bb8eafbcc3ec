package picture

import (
	"bytes"
	"hash/adler32"
	"image"

	"github.com/klauspost/compress/flate"
)

func appendDeflated(piece []byte, band *image.RGBA) ([]byte, uint32) {
	out, sum := bytes.NewBuffer(piece), adler32.New()
	deflater, _ := flate.NewWriter(out, 2)
	row := make([]byte, 1+3*band.Rect.Dx())
	row[0] = 1
	for y := range band.Rect.Dy() {
		var left [3]byte
		pixels := band.Pix[y*band.Stride:]
		for x := range band.Rect.Dx() {
			for c := range left {
				row[1+3*x+c], left[c] = pixels[4*x+c]-left[c], pixels[4*x+c]
			}
		}
		_, _ = sum.Write(row)
		_, _ = deflater.Write(row)
	}
	_ = deflater.Flush()
	return out.Bytes(), sum.Sum32()
}
