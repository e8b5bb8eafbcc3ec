package server

import (
	"time"

	"github.com/mandelscope/mandelscope/internal/server/queue"
	"github.com/mandelscope/mandelscope/scenes"
)

// queueConfig keeps the lanes narrow: each render uses every core, so more at once would only cost memory.
func (l Limits) queueConfig() queue.Config {
	return queue.Config{
		Quick:   queue.Lane{Slots: 2, Memory: 128 << 20},
		Long:    queue.Lane{Slots: 2, Memory: 192 << 20},
		Turn:    500 * time.Millisecond,
		Waiting: l.Queue, Patience: l.Time,
	}
}

func estimate(scene scenes.Scene) queue.Cost {
	pixels := int64(scene.Width) * int64(scene.Height)
	return queue.Cost{Work: float64(pixels) * float64(scene.Samples) * float64(max(scene.Iterations, 1000)), Memory: 4 * pixels}
}
