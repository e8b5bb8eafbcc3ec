package cache

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func open(t *testing.T, folder string, bound int64) *Disk {
	t.Helper()
	d, err := OpenDisk(folder, "picture", bound)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// put stores ten bytes for each letter.
func put(t *testing.T, d *Disk, letters string) {
	t.Helper()
	for letter := range strings.SplitSeq(letters, "") {
		if err := d.Put(Key(letter, "png"), 10, strings.NewReader(strings.Repeat(letter, 10))); err != nil {
			t.Fatal(err)
		}
	}
}

// expect uses the letters a to e in turn, and checks which are there, whole.
func expect(t *testing.T, d *Disk, want string) {
	t.Helper()
	got := ""
	for letter := range strings.SplitSeq("abcde", "") {
		if file := d.Open(Key(letter, "png")); file != nil {
			content, _ := io.ReadAll(file)
			_ = file.Close()
			got += strings.Replace(string(content), strings.Repeat(letter, 10), letter, 1)
		}
	}
	if got != want {
		t.Errorf("the cache holds %q, want %q", got, want)
	}
}

func expectFiles(t *testing.T, folder string, want int) {
	t.Helper()
	if files, _ := os.ReadDir(folder); len(files) != want {
		t.Errorf("the folder holds %v, want %d files", files, want)
	}
}

func TestLeastRecentlyUsedGoesFirstEvenAfterARestart(t *testing.T) {
	for _, restart := range []bool{false, true} {
		folder := t.TempDir()
		d := open(t, folder, 35)
		put(t, d, "abc")
		_ = d.Open(Key("a", "png")).Close()
		if restart {
			d.Flush()
			d = open(t, folder, 35)
		}
		put(t, d, "d")
		expect(t, d, "acd")
		expectFiles(t, folder, 3)
		if got, want := d.Stats(), (Stats{Files: 3, Bytes: 30, Evictions: 1}); got != want {
			t.Errorf("stats are %+v, want %+v", got, want)
		}
		d.Flush()
		expect(t, open(t, folder, 10), "d")
		expectFiles(t, folder, 1)
	}
}

func TestTooLargeAFileEvictsNothing(t *testing.T) {
	d := open(t, t.TempDir(), 20)
	put(t, d, "aba")
	if err := d.Put(Key("c", "png"), 21, strings.NewReader("")); !errors.Is(err, ErrNoRoom) {
		t.Errorf("got %v, want ErrNoRoom", err)
	}
	expect(t, d, "ab")
}

func TestOtherFilesAreLeftAlone(t *testing.T) {
	folder := t.TempDir()
	ours := entry{Key("a", "png"), 10}.fileName("picture")
	others := []string{
		"notes.txt", "mandelbrot_0_0_8_100.png", "picture-a-b-c.tmp", ours + ".bak", strings.Replace(ours, "-10-", "-11-", 1),
		strings.TrimSuffix(ours, "png") + "tmp", entry{Key("a", "png"), 10}.fileName("link"),
	}
	for _, name := range others {
		if err := os.WriteFile(filepath.Join(folder, name), []byte("0123456789"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	d := open(t, folder, 10)
	expect(t, d, "")
	put(t, d, "abc")
	open(t, folder, 0)
	expectFiles(t, folder, len(others))
}

// interrupted writes half of a file, calls midway, and fails as a full disk does.
type interrupted struct{ midway func() }

func (i interrupted) WriteTo(w io.Writer) (int64, error) {
	n, _ := io.WriteString(w, "bbbbb")
	i.midway()
	return int64(n), io.ErrShortWrite
}

func TestUnfinishedFilesAreNeverServedOrLeft(t *testing.T) {
	folder, killed := t.TempDir(), t.TempDir()
	d := open(t, folder, 20)
	put(t, d, "a")
	err := d.Put(Key("b", "png"), 10, interrupted{func() {
		expect(t, d, "a")
		if err := os.CopyFS(killed, os.DirFS(folder)); err != nil {
			t.Fatal(err)
		}
	}})
	if !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("got %v, want the write's error", err)
	}
	expectFiles(t, folder, 1)
	put(t, d, "c")
	expect(t, d, "ac")

	expectFiles(t, killed, 2)
	expect(t, open(t, killed, 20), "a")
	expectFiles(t, killed, 1)
}

func TestShortOrMissingFilesAreMisses(t *testing.T) {
	d := open(t, t.TempDir(), 100)
	put(t, d, "abc")
	if err := errors.Join(os.Truncate(d.path(entry{Key("a", "png"), 10}), 4), os.Remove(d.path(entry{Key("b", "png"), 10}))); err != nil {
		t.Fatal(err)
	}
	expect(t, d, "c")
	if stats := d.Stats(); stats.Bytes != 10 {
		t.Errorf("the cache counts %d bytes, want 10", stats.Bytes)
	}
}

func TestMemory(t *testing.T) {
	m := NewMemory[int](2500)
	m.Put("a", 1, 1000)
	m.Put("b", 2, 1000)
	m.Get("a")
	m.Put("c", 3, 1000)
	m.Put("d", 4, 2500)
	for key, want := range map[string]int{"a": 1, "b": 0, "c": 3, "d": 0} {
		if got, _ := m.Get(key); got != want {
			t.Errorf("%s is %d, want %d", key, got, want)
		}
	}
}
