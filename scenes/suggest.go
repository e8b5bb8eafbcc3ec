package scenes

import "github.com/mandelscope/mandelscope/internal/text"

func quote(typed string) string { return text.Quote(typed) }

func suggest(typed string, known []string) string { return text.Suggest(typed, known) }
