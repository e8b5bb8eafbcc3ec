package server

import (
	"context"
	"flag"
	"fmt"
	"io"
	"log/slog"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/mandelscope/mandelscope/internal/atomicfile"
	"github.com/mandelscope/mandelscope/internal/render"
	"github.com/mandelscope/mandelscope/scenes"
)

var crowdTime = flag.Duration("crowd", time.Minute, "how long BenchmarkCrowd lasts")

// startBenchSite logs to a file, as a real server does.
func startBenchSite(b *testing.B) *site {
	log := must(os.Create(filepath.Join(b.TempDir(), "log")))
	b.Cleanup(func() { _ = log.Close() })
	return startSite(b, func(c *Config) {
		c.Log, c.Limits, c.CacheSize = slog.New(slog.NewJSONHandler(NewLogWriter(log), nil)), DefaultLimits(), 200<<20
	})
}

// fetch throws the body away. The status is 0 if there was no whole answer.
func fetch(ctx context.Context, client *http.Client, url string) (status int, location string) {
	reply, err := client.Do(must(http.NewRequestWithContext(ctx, http.MethodGet, url, nil)))
	if err != nil {
		return 0, ""
	}
	defer func() { _ = reply.Body.Close() }()
	if _, err := io.Copy(io.Discard, reply.Body); err != nil {
		return 0, ""
	}
	return reply.StatusCode, reply.Header.Get("Location")
}

// compare times two things in turn, and fails if the median of their ratios is past a target.
func compare(b *testing.B, unit string, target float64, rounds int, ours, theirs func(round int)) {
	timed := func(work func(int), round int) float64 {
		start := time.Now()
		work(round)
		return time.Since(start).Seconds()
	}
	ratios, total := make([]float64, rounds), 0.0
	for round := range ratios {
		var our, their float64
		if round%2 == 0 {
			our, their = timed(ours, round), timed(theirs, round)
		} else {
			their, our = timed(theirs, round), timed(ours, round)
		}
		ratios[round], total = our/their, total+our
	}
	slices.Sort(ratios)
	b.ReportMetric(1e9*total/float64(rounds), "ns/op")
	if b.ReportMetric(ratios[rounds/2], unit); ratios[rounds/2] > target {
		b.Errorf("%.2f %s is past the target of %v", ratios[rounds/2], unit, target)
	}
}

func (s *site) mustFetch(url string) {
	status, _ := fetch(s.t.Context(), s.client, url)
	s.expect(http.StatusOK, answer{status: status})
}

func BenchmarkCachedPicture(b *testing.B) {
	for _, c := range [][2]string{{"full HD", "/cache/mandelbrot_-0.745_0.113_0.01_1000.png"}, {"thumbnail", "/render.png?size=128x72"}} {
		b.Run(c[0], func(b *testing.B) {
			s, folder := startBenchSite(b), b.TempDir()
			check(os.WriteFile(filepath.Join(folder, "picture.png"), []byte(s.get(http.StatusOK, c[1]).body), 0o600))
			files := httptest.NewServer(http.FileServer(http.Dir(folder)))
			defer files.Close()
			compare(b, "x-FileServer", 1.2, 2000, func(int) { s.mustFetch(s.url(c[1])) }, func(int) { s.mustFetch(files.URL + "/picture.png") })
		})
	}
}

// BenchmarkNewPicture holds a request against the work of `render`, which is spared starting its process.
func BenchmarkNewPicture(b *testing.B) {
	for _, name := range []string{"gallery-01", "gallery-04", "mandelbulb"} {
		b.Run(name, func(b *testing.B) {
			s, output := startBenchSite(b), filepath.Join(b.TempDir(), "picture.png")
			offset := func(round int) string { return fmt.Sprint(float64(round) / 1000) }
			compare(b, "x-render", 1.1, 15, func(round int) {
				s.mustFetch(s.url("/render.png?scene=" + name + "&offset=" + offset(round)))
			}, func(round int) {
				engine := must(render.Open(render.Options{}))
				scene := must(must(scenes.Builtin(name)).With(scenes.Setting{Key: "offset", Value: offset(round)}))
				check(atomicfile.Write(output, func(w io.Writer) error {
					return engine.WriteImage(b.Context(), w, must(engine.Resolve(b.Context(), scene)), render.PNG, nil)
				}))
			})
		})
	}
}

// BenchmarkCancel reports the longest time from a client's leaving to the end of its work.
func BenchmarkCancel(b *testing.B) {
	s, longest := startBenchSite(b), time.Duration(0)
	running := func(want int) func() bool {
		return func() bool { running, _ := s.queue.Load(); return running == want }
	}
	for _, query := range []string{
		"scene=gallery-12&i=1e8&samples=64", "scene=gallery-15&i=4e6&samples=64", "scene=mandelbulb&size=7680x4320&samples=4",
		"x=0.2500000000274&w=1e-3000&i=1e6", "scene=julia&size=7680x4320&samples=16&coloring=distance",
	} {
		_, leave := s.begin("/render.png?" + query)
		eventually(b, "the render starts", running(1))
		time.Sleep(300 * time.Millisecond)
		equal(b, "whether this still runs: "+query, running(1)(), true)
		start := time.Now()
		leave()
		eventually(b, "the render stops", running(0))
		longest = max(longest, time.Since(start))
		b.Log(time.Since(start), query)
	}
	if b.ReportMetric(float64(longest), "ns/op"); longest > 100*time.Millisecond {
		b.Errorf("cancelling took %v", longest)
	}
}

// crowdTarget mixes old and new, small and large, shallow, deep and 3D.
func crowdTarget(random *rand.Rand) string {
	fresh := random.Float64()
	switch random.IntN(8) {
	case 0, 1:
		return fmt.Sprintf("/image?x=-0.74%d&y=0.11&w=0.01&i=1000", random.IntN(20))
	case 2:
		return fmt.Sprintf("/image?x=%v&y=0.6&w=0.5&i=10000", fresh-0.75)
	case 3:
		return fmt.Sprintf("/render.png?x=%v&size=320x180", -fresh)
	case 4:
		return fmt.Sprintf("/render.jpg?scene=mandelbulb&offset=%v", fresh)
	case 5:
		return fmt.Sprintf("/render.png?scene=gallery-04&size=3840x2160&offset=%v", fresh)
	case 6:
		return fmt.Sprintf("/render.png?x=0&y=1&w=1e-%d&i=10000&size=960x540", 20+random.IntN(900))
	default:
		return fmt.Sprintf("/render.png?scene=gallery-%02d&offset=%v", 1+random.IntN(16), fresh)
	}
}

// BenchmarkCrowd sets 64 clients on the server. The memory is that of this whole process, clients included.
func BenchmarkCrowd(b *testing.B) {
	LimitProcessMemory()
	s := startBenchSite(b)
	ctx, cancel := context.WithTimeout(b.Context(), *crowdTime)
	defer cancel()
	var (
		clients  sync.WaitGroup
		mutex    sync.Mutex
		statuses = map[int]float64{}
	)
	for i := range 64 {
		clients.Go(func() {
			random := rand.New(rand.NewPCG(uint64(i), 0))
			for target := ""; ; {
				if target == "" {
					target = crowdTarget(random)
				}
				var status int
				if status, target = fetch(ctx, s.client, s.url(target)); ctx.Err() != nil {
					return
				}
				mutex.Lock()
				statuses[status]++
				mutex.Unlock()
				if status == http.StatusTooManyRequests {
					time.Sleep(100 * time.Millisecond)
				}
			}
		})
	}
	peak := s.peakMegabytes(ctx)
	clients.Wait()
	for status, count := range statuses {
		if b.ReportMetric(count, fmt.Sprint("status-", status)); status != http.StatusOK && status != http.StatusFound && status != http.StatusTooManyRequests {
			b.Errorf("%v answers had status %d", count, status)
		}
	}
	if b.ReportMetric(peak, "peak-MB"); peak > 500 {
		b.Errorf("memory reached %.0f MB", peak)
	}
}

func (s *site) peakMegabytes(until context.Context) (peak float64) {
	resident := regexp.MustCompile(`(?m)^process_resident_memory_bytes (.*)`)
	for ; until.Err() == nil; time.Sleep(50 * time.Millisecond) {
		peak = max(peak, must(strconv.ParseFloat(resident.FindStringSubmatch(s.get(http.StatusOK, "/metrics").body)[1], 64))/1e6)
	}
	return peak
}
