package main

import (
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/mandelscope/mandelscope/internal/render"
)

// Work that ends sooner than this shows no bar.
const progressDelay = 400 * time.Millisecond

// showProgress returns a callback that draws a bar with the time left on a terminal, and one that removes it.
func showProgress(command *cobra.Command, label string) (progress render.Progress, finish func()) {
	if quiet(command) || !term.IsTerminal(int(os.Stderr.Fd())) {
		return func(int, int) {}, func() {}
	}
	var bar *progressbar.ProgressBar
	start := time.Now()
	progress = func(done, total int) {
		if time.Since(start) < progressDelay {
			return
		}
		if bar == nil {
			bar = progressbar.NewOptions(total, progressbar.OptionSetWriter(os.Stderr),
				progressbar.OptionSetDescription(label), progressbar.OptionFullWidth(),
				progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish())
			_ = bar.RenderBlank()
		}
		_ = bar.Set(done)
	}
	return progress, func() {
		if bar != nil {
			_ = bar.Clear()
		}
	}
}
