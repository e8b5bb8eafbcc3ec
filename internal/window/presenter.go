//go:build cgo

package window

import (
	"fmt"
	"image"
	"slices"
	"unsafe"

	"github.com/go-gl/gl/v4.1-core/gl"

	"github.com/mandelscope/mandelscope/internal/glprogram"
	"github.com/mandelscope/mandelscope/internal/panel"
	"github.com/mandelscope/mandelscope/internal/refine"
	"github.com/mandelscope/mandelscope/internal/viewer"
	"github.com/mandelscope/mandelscope/shaders"
)

// presenter draws frames in the window.
type presenter struct {
	textures *textures
	sprites  map[*image.RGBA]refine.Texture

	program, vertexArray, buffer uint32
	viewSize, texelSize, limits  int32
}

func newPresenter(t *textures) (*presenter, error) {
	program, err := glprogram.Link(shaders.Files(), "present.vert", "present.frag", nil)
	if err != nil {
		return nil, fmt.Errorf("cannot draw in the window: %w", err)
	}
	uniform := func(name string) int32 { return gl.GetUniformLocation(program, gl.Str(name+"\x00")) }
	p := &presenter{
		textures: t, sprites: map[*image.RGBA]refine.Texture{}, program: program,
		viewSize: uniform("viewSize"), texelSize: uniform("texelSize"), limits: uniform("limits"),
	}
	gl.GenVertexArrays(1, &p.vertexArray)
	gl.GenBuffers(1, &p.buffer)
	gl.BindVertexArray(p.vertexArray)
	gl.BindBuffer(gl.ARRAY_BUFFER, p.buffer)
	var v refine.Vertex
	gl.EnableVertexAttribArray(0)
	gl.VertexAttribPointerWithOffset(0, 2, gl.FLOAT, false, int32(unsafe.Sizeof(v)), unsafe.Offsetof(v.X))
	gl.EnableVertexAttribArray(1)
	gl.VertexAttribPointerWithOffset(1, 3, gl.FLOAT, false, int32(unsafe.Sizeof(v)), unsafe.Offsetof(v.U))
	return p, nil
}

func (p *presenter) draw(frame *viewer.Frame) {
	panes := append(slices.Clip(frame.Panes), viewer.Pane{Rect: image.Rectangle{Max: frame.Size}, Layers: p.spriteLayers(frame.Sprites)})
	gl.BindFramebuffer(gl.FRAMEBUFFER, 0)
	gl.UseProgram(p.program)
	gl.BindVertexArray(p.vertexArray)
	gl.BindBuffer(gl.ARRAY_BUFFER, p.buffer)
	gl.Disable(gl.DITHER)
	gl.BlendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA)
	if slices.ContainsFunc(frame.Panes, func(pane viewer.Pane) bool { return len(pane.Layers) == 0 }) {
		gl.ClearColor(0.02, 0.03, 0.07, 1)
		gl.Clear(gl.COLOR_BUFFER_BIT)
	}
	for _, pane := range panes {
		gl.Viewport(int32(pane.Rect.Min.X), int32(frame.Size.Y-pane.Rect.Max.Y), int32(pane.Rect.Dx()), int32(pane.Rect.Dy()))
		gl.Uniform2f(p.viewSize, float32(pane.Rect.Dx()), float32(pane.Rect.Dy()))
		for _, layer := range pane.Layers {
			p.drawLayer(layer)
		}
	}
}

func (p *presenter) drawLayer(layer refine.Layer) {
	filter := int32(gl.LINEAR)
	if layer.Aligned {
		filter = gl.NEAREST
	}
	bind(layer.Texture)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, filter)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, filter)
	gl.Uniform2f(p.texelSize, 1/float32(layer.Size.X), 1/float32(layer.Size.Y))
	low, high := layer.Limits.Min, layer.Limits.Max
	gl.Uniform4f(p.limits, float32(low.X)+0.5, float32(low.Y)+0.5, float32(high.X)-0.5, float32(high.Y)-0.5)
	drawTriangles(layer.Opaque)
	gl.Enable(gl.BLEND)
	drawTriangles(layer.Fading)
	gl.Disable(gl.BLEND)
}

func drawTriangles(vertices []refine.Vertex) {
	if len(vertices) > 0 {
		gl.BufferData(gl.ARRAY_BUFFER, len(vertices)*int(unsafe.Sizeof(vertices[0])), unsafe.Pointer(&vertices[0]), gl.STREAM_DRAW)
		gl.DrawArrays(gl.TRIANGLES, 0, int32(len(vertices)))
	}
}

// spriteLayers uploads the images that are new, and frees those that are gone.
func (p *presenter) spriteLayers(sprites []panel.Sprite) (layers []refine.Layer) {
	for img, texture := range p.sprites {
		if !slices.ContainsFunc(sprites, func(s panel.Sprite) bool { return s.Image == img }) {
			p.textures.FreeTexture(texture)
			delete(p.sprites, img)
		}
	}
	for _, sprite := range sprites {
		size := sprite.Image.Rect.Size()
		texture, known := p.sprites[sprite.Image]
		if !known {
			var err error
			if texture, err = p.textures.NewTexture(size); err != nil {
				continue // the picture matters more
			}
			p.textures.Upload(texture, image.Point{}, sprite.Image)
			p.sprites[sprite.Image] = texture
		}
		corner := func(right, down int) refine.Vertex {
			return refine.Vertex{
				X: float32(sprite.Rect.Min.X + right*sprite.Rect.Dx()), Y: float32(sprite.Rect.Min.Y + down*sprite.Rect.Dy()),
				U: float32(right * size.X), V: float32(down * size.Y), Opacity: 1,
			}
		}
		layers = append(layers, refine.Layer{
			Texture: texture, Size: size, Limits: sprite.Image.Rect, Aligned: true,
			Fading: []refine.Vertex{corner(0, 0), corner(1, 0), corner(0, 1), corner(0, 1), corner(1, 0), corner(1, 1)},
		})
	}
	return layers
}
