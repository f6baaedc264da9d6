package sigops_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/testpath"
)

func ExampleSignatures() {
	line, _ := sigops.NewPath([][]float64{{0, 0}, {1, 1}})
	corner, _ := sigops.NewPath([][]float64{{0, 0}, {1, 0}, {1, 1}})
	signatures, _ := sigops.Signatures(context.Background(), []sigops.Path{line, corner}, 2, sigops.BatchOptions{})
	fmt.Println(signatures[0].Flat())
	fmt.Println(signatures[1].Flat())
	// Output:
	// [1 1 0.5 0.5 0.5 0.5]
	// [1 1 0.5 1 0 0.5]
}

func ExampleRowError() {
	flat, _ := sigops.NewPath([][]float64{{0, 0}, {1, 1}})
	spatial, _ := sigops.NewPath([][]float64{{0, 0, 0}, {1, 1, 1}})
	names := []string{"walk", "run", "flight"}
	_, err := sigops.Signatures(context.Background(), []sigops.Path{flat, flat, spatial}, 2, sigops.BatchOptions{})
	var row *sigops.RowError
	if errors.As(err, &row) {
		fmt.Printf("%s: %v\n", names[row.Index], row.Err)
	}
	// Output: flight: it has 3 channels, but the first path has 2
}

func TestAPathHasTheSameBitsInAnyBatch(t *testing.T) {
	random := testkit.Rand(1)
	for _, c := range []struct{ dim, depth int }{{1, 4}, {3, 1}, {2, 2}, {3, 5}, {2, 10}, {5, 5}, {11, 2}, {40, 2}} {
		var paths []sigops.Path
		var want [][]float64
		for _, points := range []int{
			7, 1, 300, 2, 20000, 256, 257, 2048, 2049, 8193, 100, 100, 3, 65, 64, 9, 31, 200, 5, 1, 90, 12,
		} {
			path := testpath.Random(random, points, c.dim)
			paths = append(paths, path)
			want = append(want, testkit.Must(sigops.Signature(path, c.depth)).Flat())
		}
		for workers, count := range []int{len(paths), len(paths), 13, 4, 1, 0} {
			options := sigops.BatchOptions{Workers: workers}
			signatures := testkit.Must(sigops.Signatures(t.Context(), paths[:count], c.depth, options))
			if !slices.EqualFunc(signatures, want[:count], func(got sigops.Tensor, want []float64) bool {
				return slices.Equal(got.Flat(), want) && got.Level(0)[0] == 1
			}) {
				t.Errorf("%+v: a batch of %d on %d workers differs from its paths alone", c, count, workers)
			}
		}
	}
}

func TestBatchKeepsEachPathsChannels(t *testing.T) {
	plain := testpath.Of(2, 0, 0, 1, 2)
	named := testkit.Must(plain.WithChannels("x", "y"))
	signatures := testkit.Must(sigops.Signatures(t.Context(), []sigops.Path{plain, named}, 2, sigops.BatchOptions{}))
	if signatures[0].Channels() != nil || !slices.Equal(signatures[1].Channels(), named.Channels()) {
		t.Errorf("got %v", signatures)
	}
}

func TestBatchReportsProgressAndStopsWhenCancelled(t *testing.T) {
	paths := slices.Repeat([]sigops.Path{testpath.Random(testkit.Rand(2), 100, 3)}, 500)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	calls := 0
	stopAt := -1
	options := sigops.BatchOptions{Workers: 2, Progress: func(done, total int) {
		calls++
		if done != calls || total != len(paths) {
			t.Errorf("call %d reports %d of %d", calls, done, total)
		}
		if done == stopAt {
			cancel()
		}
	}}
	if _, err := sigops.Signatures(ctx, paths, 5, options); err != nil || calls != len(paths) {
		t.Errorf("got %d calls and the error %v", calls, err)
	}
	calls = 0
	stopAt = 10
	if _, err := sigops.Signatures(ctx, paths, 5, options); !errors.Is(err, context.Canceled) || calls > 100 {
		t.Errorf("cancelled at %d, got %d calls and the error %v", stopAt, calls, err)
	}
}

func TestBadBatchesAreRefused(t *testing.T) {
	plane, huge := testpath.Of(2, 0, 0, 1, 1), testpath.Of(2, 0, 0, 1e200, 1)
	refusal := func(depth, workers int, paths ...sigops.Path) error {
		_, err := sigops.Signatures(t.Context(), paths, depth, sigops.BatchOptions{Workers: workers})
		return err
	}
	testkit.Refused(t, refusal(2, 0, plane, testpath.Of(3, 1, 2, 3)),
		"path 1: it has 3 channels, but the first path has 2")
	testkit.Refused(t, refusal(2, 0, plane, sigops.Path{}), "path 1", "no points")
	testkit.Refused(t, refusal(2, 0, sigops.Path{}, plane), "path 0", "no points")
	testkit.Refused(t, refusal(0, 0, plane), "depth must be at least 1")
	testkit.Refused(t, refusal(2, -1, plane), "workers", "-1")
	hugeLater := testpath.Of(2, 0, 0, 1, 1, 1, 1e200)
	testkit.Refused(t, refusal(2, 0, plane, plane, huge, hugeLater), "path 2", "(1,1) overflows")
	crowd := slices.Repeat([]sigops.Path{plane}, 100)
	crowd[43], crowd[77] = huge, huge
	for _, depth := range []int{2, 8} {
		testkit.Refused(t, refusal(depth, 0, crowd...), "path 43", "(1,1) overflows")
	}
	// The last coefficients of one step overflow from a length of about 1.3e39.
	testkit.Must(0, refusal(8, 0, plane, testpath.Of(2, 0, 0, 1e39, 1)))
	testkit.Refused(t, refusal(8, 0, plane, testpath.Of(2, 0, 0, 2e39, 1)), "path 1", "(1,1,1,1,1,1,1,1) overflows")
	err := refusal(20, 0, slices.Repeat([]sigops.Path{plane}, 1000)...)
	testkit.Refused(t, err, "a batch of 1000 signatures", "15.6 GiB", "at most 128 fit")
	if !errors.Is(err, sigops.ErrTooLarge) {
		t.Errorf("%v is not ErrTooLarge", err)
	}
	if err := refusal(2, 0, testpath.Of(2, 0, 0, 1e150, 1)); err != nil {
		t.Errorf("coefficients near 1e300 are finite, but got %v", err)
	}
}

func TestManyChannelsAtDepthTwoButNotSix(t *testing.T) {
	const dim = 1345
	path := testpath.Random(testkit.Rand(3), 20, dim)
	got := testkit.Must(sigops.Signature(path, 2)).Level(2)
	want := make([]float64, dim*dim)
	for word := range want {
		i, j := word/dim, word%dim
		for k := 1; k < path.Len(); k++ {
			want[word] += ((path.At(k-1, i)+path.At(k, i))/2 - path.At(0, i)) * (path.At(k, j) - path.At(k-1, j))
		}
	}
	testkit.Near(t, "level 2", got, want, 1e-13)
	_, err := sigops.Signature(path, 6)
	testkit.Refused(t, err, "dimension 1345 and depth 6", "41.1 EiB", "largest depth that fits is 2")
}
