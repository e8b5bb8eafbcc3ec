package server

import (
	"io"
	"strings"
	"sync/atomic"

	"github.com/mandelscope/mandelscope/internal/server/cache"
)

const (
	spareMemory   = 24 << 20
	sendingMemory = 48 << 20
	smallMemory   = 8 << 20
	smallPicture  = blockSize
	linkMemory    = 8 << 20
)

// pictureStore keeps pictures on disk, and the last few that the disk refused in memory.
type pictureStore struct {
	disk    *cache.Disk
	small   *cache.Memory[*blob] // copies of files so small that opening one costs more than sending it
	spare   *cache.Memory[*blob]
	sending atomic.Int64 // bytes of memory that clients are reading from
}

func newPictureStore(disk *cache.Disk) *pictureStore {
	return &pictureStore{disk: disk, small: cache.NewMemory[*blob](smallMemory), spare: cache.NewMemory[*blob](spareMemory)}
}

// open returns a picture, or nil.
func (p *pictureStore) open(key string) io.ReadSeekCloser {
	if picture, found := p.small.Get(key); found && p.disk.Use(key) {
		return p.openBlob(picture)
	}
	if file := p.disk.Open(key); file != nil {
		return file
	}
	if picture, found := p.spare.Get(key); found {
		return p.openBlob(picture)
	}
	return nil
}

// put returns the disk's error, if the picture had to stay in memory.
func (p *pictureStore) put(key string, picture *blob) error {
	err := p.disk.Put(key, picture.size, picture)
	if err != nil {
		p.spare.Put(key, picture, picture.memory())
	} else if picture.size <= smallPicture {
		p.small.Put(key, picture, picture.memory())
	}
	return err
}

// congested says whether slow clients hold so many pictures in memory that no more large ones should be made.
func (p *pictureStore) congested() bool { return p.sending.Load() > sendingMemory }

func (p *pictureStore) openBlob(picture *blob) io.ReadSeekCloser {
	p.sending.Add(picture.size)
	return blobReader{io.NewSectionReader(picture, 0, picture.size), p}
}

type blobReader struct {
	*io.SectionReader
	store *pictureStore
}

func (r blobReader) Close() error {
	r.store.sending.Add(-r.Size())
	return nil
}

// linkStore remembers the long name that each hashed name stands for. It is apart from
// the pictures, so that an evicted picture can be drawn again, even after a restart.
type linkStore struct {
	disk   *cache.Disk
	recent *cache.Memory[string]
}

const linkExtension = ".txt"

func newLinkStore(disk *cache.Disk) *linkStore {
	return &linkStore{disk, cache.NewMemory[string](linkMemory)}
}

// shorten returns the hash of a long name.
func (l *linkStore) shorten(name string) string {
	key := cache.Key(name, linkExtension[1:])
	l.recent.Put(key, name, int64(len(name)))
	if file := l.disk.Open(key); file != nil {
		_ = file.Close()
	} else {
		// Should the disk refuse, memory serves until a restart.
		_ = l.disk.Put(key, int64(len(name)), strings.NewReader(name))
	}
	return strings.TrimSuffix(key, linkExtension)
}

// expand undoes shorten.
func (l *linkStore) expand(hash string) (name string, found bool) {
	if file := l.disk.Open(hash + linkExtension); file != nil {
		defer func() { _ = file.Close() }()
		if text, err := io.ReadAll(file); err == nil {
			return string(text), true
		}
	}
	return l.recent.Get(hash + linkExtension)
}
