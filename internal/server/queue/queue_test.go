package queue

import (
	"context"
	"errors"
	"math/rand/v2"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

var testConfig = Config{Quick: Lane{2, 20}, Long: Lane{2, 100}, Turn: time.Second, Waiting: 30, Patience: time.Hour}

var light, heavy = Cost{Work: 1e5}, Cost{Work: 1e12}

// run is a job of a fixed length, on synctest's clock.
type run struct {
	attempts int
	took     time.Duration
	err      error
}

// simulation runs jobs, and notes the most that ran at once and the most memory that they held.
type simulation struct {
	*Queue
	sync.WaitGroup
	mutex     sync.Mutex
	now, most struct{ jobs, memory int64 }
}

func (s *simulation) note(jobs, memory int64) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.now.jobs, s.now.memory = s.now.jobs+jobs, s.now.memory+memory
	s.most.jobs, s.most.memory = max(s.most.jobs, s.now.jobs), max(s.most.memory, s.now.memory)
}

func (s *simulation) start(ctx context.Context, cost Cost, length time.Duration) *run {
	r, start := new(run), time.Now()
	s.Go(func() {
		r.err = s.Do(ctx, cost, func(ctx context.Context) error {
			r.attempts++
			s.note(1, cost.Memory)
			defer s.note(-1, -cost.Memory)
			select {
			case <-time.After(length):
				return nil
			case <-ctx.Done():
				return ctx.Err()
			}
		})
		r.took = time.Since(start)
	})
	synctest.Wait()
	return r
}

func simulate(t *testing.T, config Config, test func(*testing.T, *simulation)) {
	synctest.Test(t, func(t *testing.T) {
		s := &simulation{Queue: New(config)}
		test(t, s)
		s.Wait()
		if running, waiting := s.Load(); running != 0 || waiting != 0 {
			t.Errorf("%d jobs still run and %d wait", running, waiting)
		}
	})
}

func TestLightJobWaitsOneTurnAtMost(t *testing.T) {
	for _, after := range []time.Duration{0, 1500 * time.Millisecond, 30 * time.Second} {
		simulate(t, testConfig, func(t *testing.T, s *simulation) {
			for range 25 {
				s.start(t.Context(), heavy, time.Minute)
			}
			time.Sleep(after)
			r := s.start(t.Context(), light, time.Millisecond)
			if s.Wait(); r.err != nil || r.took > testConfig.Turn+time.Millisecond {
				t.Errorf("after %v: %+v", after, r)
			}
		})
	}
}

func TestHeavyJobEndsInAStreamOfLightOnes(t *testing.T) {
	simulate(t, testConfig, func(t *testing.T, s *simulation) {
		var r *run
		for i := range 2000 {
			s.start(t.Context(), light, 200*time.Millisecond)
			if time.Sleep(99 * time.Millisecond); i == 500 {
				r = s.start(t.Context(), heavy, 10*time.Second)
			}
		}
		if s.Wait(); r.err != nil || r.attempts != 1 || r.took > 40*time.Second {
			t.Errorf("%+v", r)
		}
	})
}

func TestNoWorkIsThrownAwayWhileNobodyWaits(t *testing.T) {
	simulate(t, testConfig, func(t *testing.T, s *simulation) {
		var runs []*run
		for range 4 {
			runs = append(runs, s.start(t.Context(), heavy, time.Minute))
		}
		s.Wait()
		for _, r := range runs {
			if r.err != nil || r.attempts != 1 {
				t.Errorf("%+v", r)
			}
		}
	})
}

func TestWaitingIsBounded(t *testing.T) {
	config := testConfig
	config.Waiting, config.Patience = 1, 10*time.Second
	simulate(t, config, func(t *testing.T, s *simulation) {
		large := Cost{Work: 1, Memory: 500}
		alone, patient, late := s.start(t.Context(), large, time.Minute), s.start(t.Context(), large, 0), s.start(t.Context(), large, 0)
		s.Wait()
		if alone.err != nil || *patient != (run{0, config.Patience, ErrBusy}) || *late != (run{0, 0, ErrBusy}) {
			t.Errorf("%+v, %+v, %+v", alone, patient, late)
		}
	})
}

func TestRandomLoadStaysWithinTheLanes(t *testing.T) {
	simulate(t, testConfig, func(t *testing.T, s *simulation) {
		random, runs := rand.New(rand.NewPCG(1, 2)), make([]*run, 500)
		upTo := func(most time.Duration) time.Duration { return time.Duration(random.Int64N(int64(most))) }
		for i := range runs {
			ctx, leave := context.WithTimeout(t.Context(), upTo(time.Minute))
			defer leave()
			runs[i] = s.start(ctx, Cost{random.Float64() * 1e9, random.Int64N(1 + 99*random.Int64N(2))}, upTo(3*time.Second))
			time.Sleep(upTo(time.Second))
		}
		s.Wait()
		for _, r := range runs {
			if r.attempts > 2 || r.err != nil && !errors.Is(r.err, ErrBusy) && !errors.Is(r.err, context.DeadlineExceeded) {
				t.Errorf("%+v", r)
			}
		}
		if s.most.jobs != 4 || s.most.memory > testConfig.Quick.Memory+testConfig.Long.Memory {
			t.Errorf("at most %+v at once", s.most)
		}
	})
}
