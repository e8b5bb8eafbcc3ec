package cpuref_test

import (
	"context"
	"fmt"
	"image"
	"log"

	"github.com/mandelscope/mandelscope/cpuref"
	"github.com/mandelscope/mandelscope/scenes"
)

func Example() {
	scene := scenes.Default(scenes.Mandelbrot)
	scene.Width, scene.Height, scene.Palette = 320, 180, "ember"
	img, err := cpuref.Render(context.Background(), scene)
	if err != nil {
		log.Fatal(err)
	}

	var picture image.Image = img
	fmt.Println(picture.Bounds(), "with", picture.At(200, 90), "inside the set")
	// Output: (0,0)-(320,180) with {0 0 0 255} inside the set
}
