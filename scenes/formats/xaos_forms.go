package formats

import (
	"fmt"
	"iter"
	"strings"
	"unicode"
)

// form is a command in brackets, in lower case and with no quotation marks.
type form struct {
	name string
	args []string
	line int
}

func xaosForms(source string) iter.Seq2[form, error] {
	return func(yield func(form, error) bool) {
		var words []string
		line, opened := 1, 0 // opened is the line of the bracket that is open
		for source != "" {
			token := source[:xaosTokenLength(source)]
			switch first := token[0]; {
			case first == '(' && opened > 0:
				source = token
			case first == '(':
				words, opened = nil, line
			case first == ')' && len(words) > 0:
				if !yield(form{words[0], words[1:], opened}, nil) {
					return
				}
				words, opened = nil, 0
			case opened > 0 && first != ';' && strings.TrimSpace(token) != "":
				words = append(words, strings.ToLower(strings.Trim(token, `"'‘’“”`)))
			}
			source, line = source[len(token):], line+strings.Count(token, "\n")
		}
		if opened > 0 {
			yield(form{}, fmt.Errorf("line %d: the bracket is not closed", opened))
		}
	}
}

func xaosTokenLength(source string) int {
	var end int
	switch source[0] {
	case ';':
		end = strings.IndexByte(source, '\n')
	case '"':
		for end = 1; end < len(source) && source[end] != '"'; end++ {
			if source[end] == '\\' {
				end++
			}
		}
		end = min(end+1, len(source))
	default:
		end = strings.IndexFunc(source, func(r rune) bool { return r < 0x80 && unicode.IsSpace(r) || strings.ContainsRune("();", r) })
	}
	if end < 0 {
		return len(source)
	}
	return max(end, 1)
}
