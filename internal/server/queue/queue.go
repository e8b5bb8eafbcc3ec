// Package queue decides which renders run, so that heavy ones cannot starve light ones.
//
// What a render costs is not known until it has run. So a job starts in the
// quick lane, the likely lightest first. If it outlasts its turn there it moves
// to the long lane. If that is full and others wait, it is stopped, and starts
// again when the long lane has room: at most once, so every job ends.
package queue

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"sync"
	"time"
)

// ErrBusy says that the queue is full, or that a job waited for too long.
var ErrBusy = errors.New("the queue is full")

var errDemoted = errors.New("the job outlasted its turn")

// Config sizes a Queue.
type Config struct {
	Quick, Long Lane
	Turn        time.Duration // how long a job may keep others out of the quick lane
	Waiting     int           // the most jobs that wait
	Patience    time.Duration // the longest that one waits
}

// Lane bounds the jobs that run together.
type Lane struct {
	Slots  int
	Memory int64 // bytes; the long lane runs a job that needs more alone
}

// Cost is what can be told of a job beforehand.
type Cost struct {
	Work   float64 // iterations, at most
	Memory int64   // bytes, at most
}

// Queue is safe for concurrent use.
type Queue struct {
	config Config

	mutex sync.Mutex
	jobs  []*job // in order of arrival
}

type state int

const (
	awaitingQuick state = iota
	awaitingLong
	runningQuick
	overdue  // still running in the quick lane, past its turn
	stopping // told to leave the quick lane
	runningLong
)

type job struct {
	Cost
	state   state
	due     time.Time  // orders the jobs that await the quick lane
	verdict chan error // nil to start
	stop    context.CancelCauseFunc
}

// New returns an empty queue.
func New(config Config) *Queue { return &Queue{config: config} }

// Do runs work when its time comes. work may be cancelled and called once more.
func (q *Queue) Do(ctx context.Context, cost Cost, work func(context.Context) error) error {
	// Each doubling of the work yields a second to later arrivals, so none waits for ever.
	yield := time.Duration(math.Log2(1+cost.Work/1e6) * float64(time.Second))
	j := &job{Cost: cost, due: time.Now().Add(yield), verdict: make(chan error, 1)}
	defer q.change(func() { q.remove(j) })
	err := q.attempt(ctx, j, work, func() { q.admit(j) })
	if errors.Is(err, errDemoted) {
		err = q.attempt(ctx, j, work, func() { j.state = awaitingLong })
	}
	return err
}

func (q *Queue) attempt(ctx context.Context, j *job, work func(context.Context) error, enter func()) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	q.change(func() {
		j.stop = stop
		enter()
	})
	select {
	case err := <-j.verdict:
		if err != nil {
			return err
		}
	case <-time.After(q.config.Patience):
		return ErrBusy
	case <-ctx.Done():
		return context.Cause(ctx)
	}
	defer time.AfterFunc(q.config.Turn, func() { q.change(j.endTurn) }).Stop()
	err := work(ctx)
	if err != nil && ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}

func (j *job) endTurn() {
	if j.state == runningQuick {
		j.state = overdue
	}
}

// change makes a change under the lock, then acts on what follows from it.
func (q *Queue) change(change func()) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	change()
	q.dispatch()
}

// admit adds a job. If too many then wait, the heaviest goes: of equals, the newest.
func (q *Queue) admit(j *job) {
	if j.Memory > q.config.Quick.Memory/int64(q.config.Quick.Slots) {
		j.state = awaitingLong
	}
	q.jobs = append(q.jobs, j)
	q.dispatch()
	if waiting := q.in(awaitingQuick, awaitingLong); len(waiting) > q.config.Waiting {
		slices.Reverse(waiting)
		heaviest := slices.MaxFunc(waiting, func(a, b *job) int { return cmp.Compare(a.Work, b.Work) })
		q.remove(heaviest)
		heaviest.verdict <- ErrBusy
	}
}

func (q *Queue) remove(j *job) {
	q.jobs = slices.DeleteFunc(q.jobs, func(other *job) bool { return other == j })
}

func (q *Queue) in(states ...state) (jobs []*job) {
	for _, j := range q.jobs {
		if slices.Contains(states, j.state) {
			jobs = append(jobs, j)
		}
	}
	return jobs
}

// Load returns how many jobs run and how many wait.
func (q *Queue) Load() (running, waiting int) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	waiting = len(q.in(awaitingQuick, awaitingLong))
	return len(q.jobs) - waiting, waiting
}
