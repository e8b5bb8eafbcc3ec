package cpuref

// Lanes that hold z itself flow through three sets. Fresh lanes take a few careful
// steps, which is all that most pixels of a light view need. The rest join the
// pool, which is iterated blind and topped up as it thins. A lane that escapes
// there is replayed carefully from its last good state, to find its count.
// A pixel's result does not depend on its company, so all this is free to tune.
const (
	freshSteps    = 16
	poolLow       = 160 // with a block on top, the pool still fits the first-level cache
	replayBatch   = 4 * widestGroup
	shortestPass  = 32
	longestPass   = 2048
	passBudget    = 1 << 21 // steps of all lanes together: about a millisecond
	passesPerAge  = 8       // a pass is this fraction of the age, which bounds the steps wasted
	watchAfterAge = 512     // watching for cycles costs a quarter more, so the young are spared
)

// stream is the state of that flow.
type stream struct {
	pass
	escapersOnly bool
	age          int  // steps since the pool was topped up
	oldest       int  // no lane in the pool has taken more steps
	quiet        bool // nothing escaped in the last pass
}

// admit moves the fresh lanes on, and leaves room for more.
func (t *tileWork) admit() {
	l := &t.fresh
	for l.count > 0 {
		before := l.count
		t.carefully(l, freshSteps)
		if l.count*8 > before*7 {
			break
		}
	}
	if l.count == 0 {
		return
	}
	t.enterPool(l.tag[0].steps())
	t.pool.takeAll(l, t.track)
	t.thinPool(poolLow)
}

// enterPool notes that lanes are about to join the pool.
func (t *tileWork) enterPool(steps int) {
	t.age, t.quiet, t.oldest = 0, false, max(t.oldest, steps)
}

// drain finishes every lane in the pool.
func (t *tileWork) drain() {
	t.thinPool(0)
	t.replayAll()
}

func (t *tileWork) thinPool(most int) {
	for t.pool.count > most {
		if t.failed() {
			t.pool.count = 0
			return
		}
		steps := min(max(t.age/passesPerAge, shortestPass), longestPass, passBudget/t.pool.count)
		if t.track == trackNothing && t.absorbing {
			t.blindly(steps)
		} else {
			t.carefully(&t.pool, steps)
		}
		t.age, t.oldest = t.age+steps, t.oldest+steps
		if t.oldest > t.limit {
			t.oldest = t.expire(&t.pool)
		}
	}
}

func (t *tileWork) blindly(steps int) {
	l := &t.pool
	t.blind(l, steps, t.quiet && t.age >= 2*shortestPass || t.age >= watchAfterAge)
	before := t.replay.count
	for lane := range l.stopped {
		if l.tag[lane].steps() <= t.limit {
			t.replay.set(t.replay.count, l, lane, trackNothing)
			t.replay.count++
		}
		l.remove(lane, trackNothing)
	}
	t.quiet = t.replay.count == before
	if t.replay.count >= replayBatch {
		t.replayAll()
	}
}

func (t *tileWork) replayAll() {
	for t.replay.count > 0 {
		t.carefully(&t.replay, longestPass)
	}
}

// carefully runs a careful pass, and removes the lanes that stop.
func (t *tileWork) carefully(l *lanes, steps int) {
	t.careful(l, steps, nil)
	for lane := range l.stopped {
		if x, y := l.x[lane], l.y[lane]; t.deep == nil || escaped(x, y, t.bailoutSquared) {
			t.record(l, lane, x, y)
		} else {
			t.rejoinOrbit(l, lane)
		}
		l.remove(lane, t.track)
	}
}

// expire removes the lanes that are past the limit, and returns the most steps among the rest.
func (t *tileWork) expire(l *lanes) (oldest int) {
	for lane := l.count - 1; lane >= 0; lane-- {
		if steps := l.tag[lane].steps(); steps > t.limit {
			l.remove(lane, t.track)
		} else {
			oldest = max(oldest, steps)
		}
	}
	return oldest
}
