package cache

import "sync"

// Memory keeps the most recently used values within a size. It is safe for concurrent use.
type Memory[V any] struct {
	bound  int64
	mutex  sync.Mutex
	values lru[V]
}

// memoryOverhead is about what the index spends on each value.
const memoryOverhead = 200

// NewMemory returns a cache that holds up to bound bytes.
func NewMemory[V any](bound int64) *Memory[V] { return &Memory[V]{bound: bound} }

// Get returns the value of a key.
func (m *Memory[V]) Get(key string) (value V, found bool) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	return m.values.use(key)
}

// Put keeps a value of size bytes, unless it is larger than the whole cache.
func (m *Memory[V]) Put(key string, value V, size int64) {
	if size += int64(len(key)) + memoryOverhead; size > m.bound {
		return
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.values.add(key, value, size)
	m.values.shrink(m.bound)
}
