package queue

import "slices"

func (q *Queue) dispatch() {
	q.fillLongLane()
	q.fillQuickLane()
}

// fillLongLane takes jobs strictly in order of arrival, so that a large one is not passed for ever.
func (q *Queue) fillLongLane() {
	for _, j := range q.in(awaitingLong, overdue) {
		running, memory := q.in(runningLong), j.Memory
		for _, other := range running {
			memory += other.Memory
		}
		if len(running) >= q.config.Long.Slots || len(running) > 0 && memory > q.config.Long.Memory {
			return
		}
		if j.state == awaitingLong {
			j.verdict <- nil
		}
		j.state = runningLong
	}
}

func (q *Queue) fillQuickLane() {
	waiting := q.in(awaitingQuick)
	slices.SortStableFunc(waiting, func(a, b *job) int { return a.due.Compare(b.due) })
	starting := min(len(waiting), q.config.Quick.Slots-len(q.in(runningQuick, overdue, stopping)))
	for _, j := range waiting[:starting] {
		j.state = runningQuick
		j.verdict <- nil
	}
	// The newest has the least work to lose.
	wanted := len(waiting) - starting - len(q.in(stopping))
	for _, j := range slices.Backward(q.in(overdue)) {
		if wanted--; wanted < 0 {
			return
		}
		j.state = stopping
		j.stop(errDemoted)
	}
}
