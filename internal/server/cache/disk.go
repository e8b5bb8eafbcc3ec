// Package cache keeps the most recently used things within a size, in a folder or in memory.
package cache

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"
)

// ErrNoRoom says that a file cannot fit within the cache's bound.
var ErrNoRoom = errors.New("there is no room within the cache's size")

const unfinished = "tmp"

// Disk keeps files in a folder that may hold other people's files too. The
// folder is its only state: names say what is there, and times say in what
// order it was used. It is safe for concurrent use. A zero Disk keeps nothing.
type Disk struct {
	folder, kind string
	bound        int64

	mutex     sync.Mutex
	entries   lru[entry]
	writing   int64 // bytes set aside for unfinished files
	evictions int64
	touched   map[entry]time.Time // uses that the files' times do not yet show
}

// OpenDisk takes up the files of a kind that earlier runs left in a folder, and
// holds them to bound bytes. The kind is a word that starts each file's name.
func OpenDisk(folder, kind string, bound int64) (*Disk, error) {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, err
	}
	files, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	d := &Disk{folder: folder, kind: kind, bound: bound}
	d.adopt(files)
	d.makeRoom()
	return d, nil
}

func (d *Disk) adopt(files []fs.DirEntry) {
	type used struct {
		entry
		at time.Time
	}
	var found []used
	for _, file := range files {
		e, ours := parseFileName(d.kind, file.Name())
		if !ours || !file.Type().IsRegular() {
			continue
		}
		if info, err := file.Info(); err == nil && info.Size() == e.size && filepath.Ext(e.key) != "."+unfinished {
			found = append(found, used{e, info.ModTime()})
		} else {
			_ = os.Remove(d.path(e))
		}
	}
	slices.SortFunc(found, func(a, b used) int { return a.at.Compare(b.at) })
	for _, file := range found {
		d.add(file.entry)
	}
}

func (d *Disk) path(e entry) string { return filepath.Join(d.folder, e.fileName(d.kind)) }

func (d *Disk) add(e entry) {
	if old, found := d.entries.use(e.key); found && old != e {
		_ = os.Remove(d.path(old))
	}
	d.entries.add(e.key, e, e.size)
}

func (d *Disk) makeRoom() {
	for _, e := range d.entries.shrink(d.bound - d.writing) {
		_ = os.Remove(d.path(e))
		d.evictions++
	}
}

// Use says whether the cache holds a key, and counts that as a use of it.
func (d *Disk) Use(key string) bool {
	_, found := d.use(key)
	return found
}

func (d *Disk) use(key string) (e entry, found bool) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if e, found = d.entries.use(key); found {
		d.touch(e)
	}
	return e, found
}

// Open returns the file of a key, which stays readable even if it is evicted, or nil.
func (d *Disk) Open(key string) *os.File {
	e, found := d.use(key)
	if !found {
		return nil
	}
	path := d.path(e)
	file, err := os.Open(path)
	if err == nil {
		if info, err := file.Stat(); err == nil && info.Size() == e.size {
			return file
		}
		_ = file.Close()
	} else if !errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.entries.remove(key)
	_ = os.Remove(path)
	return nil
}

// Put stores size bytes under a Key. Room is made first, so that the folder is
// within its bound at every moment.
func (d *Disk) Put(key string, size int64, content io.WriterTo) error {
	if !d.reserve(size) {
		return ErrNoRoom
	}
	temporary := d.path(entry{key: Key(rand.Text(), unfinished)})
	err := d.write(temporary, content)

	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.writing -= size
	e := entry{key, size}
	if err == nil {
		err = os.Rename(temporary, d.path(e))
	}
	if err != nil {
		_ = os.Remove(temporary)
		return fmt.Errorf("cannot write to the cache: %w", err)
	}
	d.add(e)
	// The file system's own clock is too coarse to order files.
	d.touch(e)
	return nil
}

func (d *Disk) reserve(size int64) bool {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if d.bound == 0 || d.writing+size > d.bound {
		return false
	}
	d.writing += size
	d.makeRoom()
	return true
}

func (d *Disk) write(path string, content io.WriterTo) error {
	// Someone may have cleared the cache by removing its folder.
	if err := os.MkdirAll(d.folder, 0o777); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = content.WriteTo(file)
	return errors.Join(err, file.Close())
}

// Stats describes a Disk.
type Stats struct{ Files, Bytes, Evictions int64 }

// Stats returns what the cache holds, and how many files it has evicted.
func (d *Disk) Stats() Stats {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	return Stats{int64(d.entries.order.Len()), d.entries.size, d.evictions}
}
