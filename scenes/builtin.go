package scenes

import (
	"embed"
	"fmt"
	"strings"
)

// Each file starts with a comment that is its title, then may have "# alias: NAME".
//
//go:embed builtin/*.toml
var builtinFiles embed.FS

// Entry describes a built-in scene.
type Entry struct {
	Name  string
	Alias string // another name that Builtin takes, or empty
	Title string
}

// Builtins lists the built-in scenes by name.
func Builtins() []Entry {
	files, _ := builtinFiles.ReadDir("builtin")
	entries := make([]Entry, len(files))
	for i, file := range files {
		text, _ := builtinFiles.ReadFile("builtin/" + file.Name())
		lines := strings.SplitN(string(text), "\n", 3)
		entries[i] = Entry{Name: strings.TrimSuffix(file.Name(), ".toml"), Title: strings.TrimPrefix(lines[0], "# ")}
		if alias, found := strings.CutPrefix(lines[1], "# alias: "); found {
			entries[i].Alias = alias
		}
	}
	return entries
}

// Builtin returns a built-in scene by its name or alias.
func Builtin(name string) (Scene, error) {
	var names []string
	for _, entry := range Builtins() {
		if strings.EqualFold(name, entry.Name) || entry.Alias != "" && strings.EqualFold(name, entry.Alias) {
			file, err := builtinFiles.ReadFile("builtin/" + entry.Name + ".toml")
			if err != nil {
				return Scene{}, err
			}
			return Parse(file)
		}
		names = append(names, entry.Name)
		if entry.Alias != "" {
			names = append(names, entry.Alias)
		}
	}
	return Scene{}, fmt.Errorf("unknown scene %s%s", quote(name), suggest(name, names))
}
