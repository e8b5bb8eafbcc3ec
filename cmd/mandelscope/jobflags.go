package main

import (
	"github.com/spf13/cobra"

	"github.com/mandelscope/mandelscope/internal/job"
	"github.com/mandelscope/mandelscope/internal/ordered"
	"github.com/mandelscope/mandelscope/internal/render"
)

// jobFlags gathers the flags that say how and where a long job is drawn.
type jobFlags struct {
	command *cobra.Command
	engine  *engineFlags
}

func addJobFlags(command *cobra.Command) *jobFlags {
	return &jobFlags{command: command, engine: addEngineFlags(command)}
}

// jobSession runs jobs as the flags ask.
type jobSession struct {
	command *cobra.Command
	// engine resolves scenes, and draws whatever is drawn on this machine.
	engine *render.Engine
	// options go into a job's spec.
	options render.Options
	supply  job.Supplier
	close   func()
}

func (f *jobFlags) open() (*jobSession, error) {
	engine, err := f.engine.open()
	if err != nil {
		return nil, err
	}
	return &jobSession{f.command, engine, engine.Options, job.Local(engine), engine.Close}, nil
}

// run is job.Runner's Run, with progress and notices on standard error.
func (s *jobSession) run(label string, spec job.Spec, output string, take ordered.Taker, commit func() error) error {
	progress, finish := showProgress(s.command, label)
	defer finish()
	runner := job.Runner{Supply: s.supply, Output: output, Progress: progress, Notice: func(line string) { notice(s.command, line) }}
	return runner.Run(s.command.Context(), spec, take, commit)
}
