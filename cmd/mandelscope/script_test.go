package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"mandelscope": main}) }

// hasShaders is the scripts' condition [shaders].
var hasShaders bool

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			// The race detector otherwise waits a second at each exit.
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return nil
		},
		Condition: func(name string) (bool, error) {
			if name != "shaders" {
				return false, errors.New("unknown condition " + name)
			}
			return hasShaders, nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"fails": fails, "await": await, "empty": empty},
	})
}

// fails STATUS PATTERN ARGUMENT... runs mandelscope, which must exit so after one line that matches.
func fails(ts *testscript.TestScript, _ bool, args []string) {
	var exit *exec.ExitError
	if err := ts.Exec("mandelscope", args[2:]...); !errors.As(err, &exit) || strconv.Itoa(exit.ExitCode()) != args[0] {
		ts.Fatalf("got %v, want exit status %s", err, args[0])
	}
	if !regexp.MustCompile(`^mandelscope: .*` + args[1] + `.*\n$`).MatchString(ts.ReadFile("stderr")) {
		ts.Fatalf("the message is not one line that matches %s", args[1])
	}
}

// await GLOB waits until a file matches.
func await(ts *testscript.TestScript, _ bool, args []string) {
	for deadline := time.Now().Add(2 * time.Minute); time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		if found, _ := filepath.Glob(ts.MkAbs(args[0])); len(found) > 0 {
			return
		}
	}
	ts.Fatalf("nothing matches %s", args[0])
}

// empty FOLDER checks that a folder holds nothing, not even a hidden file.
func empty(ts *testscript.TestScript, _ bool, args []string) {
	entries, err := os.ReadDir(ts.MkAbs(args[0]))
	if ts.Check(err); len(entries) > 0 {
		ts.Fatalf("%s holds %v", args[0], entries)
	}
}
