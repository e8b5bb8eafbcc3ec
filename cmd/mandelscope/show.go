package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/mandelscope/mandelscope/cpuref"
)

func init() { subcommands["show"] = newShowCommand }

func newShowCommand() *cobra.Command {
	command := &cobra.Command{Use: "show [SCENE]", Short: "Print the resolved scene file", Args: arguments(0, 1)}
	sceneFlags, engineFlags := addSceneFlags(command), addEngineFlags(command)
	command.RunE = func(_ *cobra.Command, args []string) error {
		scene, err := sceneFlags.load(args)
		if err != nil {
			return err
		}
		options, err := engineFlags.options()
		if err != nil {
			return err
		}
		plan, err := cpuref.New(options.Threads).Resolve(command.Context(), scene, options.Arithmetic)
		if err != nil {
			return err
		}
		_, err = io.WriteString(command.OutOrStdout(), plan.TOML())
		return err
	}
	return command
}
