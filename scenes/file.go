package scenes

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

// FileVersion is the version of the scene files that this release writes.
const FileVersion = 1

// TOML returns the scene's file. It holds every key, so that a later default cannot change it.
func (s Scene) TOML() string {
	var file strings.Builder
	fmt.Fprintf(&file, "version = %d\n", FileVersion)
	for _, key := range keys {
		value := key.get(&s)
		if !key.bare || value == automatic {
			value = strconv.Quote(value)
		}
		fmt.Fprintf(&file, "%s = %s\n", key.Name, value)
	}
	return file.String()
}

// Parse reads a scene file. Keys that it lacks keep their defaults.
func Parse(file []byte) (Scene, error) {
	settings, err := parseSettings(file)
	if err != nil {
		return Scene{}, err
	}
	return Default(Mandelbrot).With(settings...)
}

// parseSettings works on the parser's tokens, because decoding would round an unquoted number.
func parseSettings(file []byte) ([]Setting, error) {
	var parser unstable.Parser
	parser.Reset(file)
	var settings []Setting
	seen := map[string]bool{}
	for parser.NextExpression() {
		line := parser.Expression()
		if line.Kind != unstable.KeyValue {
			return nil, errors.New("a scene file is flat: it has no [tables]")
		}
		var path []string
		for parts := line.Key(); parts.Next(); {
			path = append(path, string(parts.Node().Data))
		}
		setting := Setting{canonicalKey(strings.Join(path, ".")), valueText(line.Value())}
		if seen[setting.Key] {
			return nil, fmt.Errorf("key %s is given twice", quote(setting.Key))
		}
		seen[setting.Key] = true
		if setting.Key != "version" {
			settings = append(settings, setting)
		} else if err := checkVersion(setting.Value); err != nil {
			return nil, err
		}
	}
	if err := parser.Error(); err != nil {
		return nil, fmt.Errorf("not a scene file: %w", err)
	}
	if len(seen) == 0 {
		return nil, errors.New("the scene file is empty")
	}
	return settings, nil
}

func valueText(value *unstable.Node) string {
	switch value.Kind {
	case unstable.Array:
		var items []string
		for children := value.Children(); children.Next(); {
			items = append(items, valueText(children.Node()))
		}
		return strings.Join(items, ",")
	case unstable.Integer, unstable.Float:
		return strings.ReplaceAll(string(value.Data), "_", "")
	default:
		return string(value.Data)
	}
}

func checkVersion(text string) error {
	version, err := parseWhole(text, 1, 1<<30)
	if err != nil {
		return fmt.Errorf("version: %w", err)
	}
	if version > FileVersion {
		return fmt.Errorf("the file is version %d, and this mandelscope reads up to version %d: install a newer one", version, FileVersion)
	}
	return nil
}
