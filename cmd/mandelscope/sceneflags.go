package main

import (
	"errors"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/mandelscope/mandelscope/scenes"
	"github.com/mandelscope/mandelscope/scenes/formats"
)

// sceneFlags gathers the flags that override a scene.
type sceneFlags struct {
	command  *cobra.Command
	settings []scenes.Setting
}

func addSceneFlags(command *cobra.Command) *sceneFlags {
	f := &sceneFlags{command: command}
	flags := command.Flags()
	flags.SortFlags = false
	flags.SetNormalizeFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName {
		return pflag.NormalizedName(strings.NewReplacer("_", "-", "colour", "color").Replace(strings.ToLower(name)))
	})
	for _, key := range append(scenes.Keys(),
		scenes.Key{Name: "width", Short: "W", Help: "width in pixels"},
		scenes.Key{Name: "height", Short: "H", Help: "height in pixels"},
		scenes.Key{Name: "zoom", Help: "magnification: a span of 4/zoom"},
		scenes.Key{Name: "bounds", Help: "XMIN,XMAX,YMIN,YMAX of a box to fit"},
	) {
		if key.Name == "palette" {
			key.Help += ", or a palette file"
		}
		flag := flags.VarPF(settingFlag{f, key}, key.Name, key.Short, key.Help)
		if key.Boolean {
			flag.NoOptDefVal = "true"
		}
	}
	return f
}

// load returns the scene that the arguments name, or the default one, changed by the flags.
func (f *sceneFlags) load(args []string) (scenes.Scene, error) {
	scene := scenes.Default(scenes.Mandelbrot)
	if len(args) > 0 {
		var err error
		if scene, err = openScene(f.command, args[0]); err != nil {
			return scene, err
		}
	}
	return f.apply(scene)
}

func (f *sceneFlags) apply(scene scenes.Scene) (scenes.Scene, error) {
	for i, setting := range f.settings {
		if setting.Key == "palette" {
			palette, err := formats.OpenPalette(setting.Value)
			if err != nil {
				return scene, wrongCall(err)
			}
			f.settings[i].Value = string(palette)
		}
	}
	scene, err := scene.With(f.settings...)
	return scene, wrongCall(err)
}

// openScene opens a SCENE argument and prints its warnings. A name that is
// neither a file nor a scene is a wrong call; a file that cannot be read is a failure.
func openScene(command *cobra.Command, name string) (scenes.Scene, error) {
	scene, warnings, err := formats.Open(name)
	for _, warning := range warnings {
		notice(command, "warning: "+warning)
	}
	if _, statErr := os.Stat(name); errors.Is(statErr, fs.ErrNotExist) {
		err = wrongCall(err)
	}
	return scene, err
}

// settingFlag keeps a flag's text as typed, so that no digit passes through a float.
type settingFlag struct {
	owner *sceneFlags
	key   scenes.Key
}

func (f settingFlag) String() string { return "" }

func (f settingFlag) Set(text string) error {
	f.owner.settings = append(f.owner.settings, scenes.Setting{Key: f.key.Name, Value: text})
	return nil
}

func (f settingFlag) Type() string {
	if f.key.Boolean {
		return "bool"
	}
	return "value"
}
