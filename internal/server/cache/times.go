package cache

import (
	"os"
	"time"
)

// touchDelay batches the writes of files' times, each of which costs about as much as opening the file.
const touchDelay = 100 * time.Millisecond

// touch notes a use, for the next run to learn from the file's time. The caller holds the lock.
func (d *Disk) touch(e entry) {
	if d.touched == nil {
		d.touched = map[entry]time.Time{}
		time.AfterFunc(touchDelay, d.Flush)
	}
	d.touched[e] = time.Now()
}

// Flush writes the times of the latest uses now.
func (d *Disk) Flush() {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	for e, at := range d.touched {
		_ = os.Chtimes(d.path(e), time.Time{}, at)
	}
	d.touched = nil
}
