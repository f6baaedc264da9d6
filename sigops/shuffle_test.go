package sigops_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
)

// interleave adds 1 to the count of each interleaving of u and v after start.
func interleave(counts map[string]float64, start, u, v sigops.Word) {
	if len(u) == 0 || len(v) == 0 {
		counts[slices.Concat(start, u, v).String()]++
		return
	}
	interleave(counts, slices.Concat(start, u[:1]), u[1:], v)
	interleave(counts, slices.Concat(start, v[:1]), u, v[1:])
}

func TestShuffleCountsEveryInterleaving(t *testing.T) {
	random := testkit.Rand(1)
	word := func(letters int) sigops.Word {
		w := make(sigops.Word, random.IntN(6))
		for i := range w {
			w[i] = 1 + random.IntN(letters)
		}
		return w
	}
	for trial := range 400 {
		u, v := word(1+trial%5), word(1+trial%5)
		want := map[string]float64{}
		interleave(want, nil, u, v)
		terms := sigops.Shuffle(u, v)
		if len(terms) != len(want) || cap(terms) != len(want) {
			t.Fatalf("%v ш %v has %d terms in room for %d, want %d", u, v, len(terms), cap(terms), len(want))
		}
		for i, term := range terms {
			ordered := i == 0 || slices.Compare(terms[i-1].Word, term.Word) < 0
			if !ordered || term.Coefficient != want[term.Word.String()] || cap(term.Word) != len(term.Word) {
				t.Fatalf("term %d of %v ш %v is wrong: %v", i, u, v, terms)
			}
		}
	}
}

func TestAShufflePastTheLimitPanicsBeforeItAllocates(t *testing.T) {
	var u, v sigops.Word
	for letter := 1; letter <= 16; letter++ {
		u = append(u, letter)
		v = append(v, 16+letter)
	}
	var err error
	bytes := testkit.Allocated(func() { _, err = limit.Catch(func() []sigops.Term { return sigops.Shuffle(u, v) }) })
	testkit.Refused(t, err, "the shuffle of words of 16 and 16 letters", "memory limit")
	if !errors.Is(err, sigops.ErrTooLarge) || bytes > 1<<20 {
		t.Errorf("got %v after %.0f bytes", err, bytes)
	}
}

func TestLongWordsOfRepeatedLettersStillShuffle(t *testing.T) {
	defer sigops.SetMemoryLimit(sigops.SetMemoryLimit(1 << 20))
	ones := slices.Repeat(sigops.Word{1}, 25)
	terms := sigops.Shuffle(ones, ones)
	if len(terms) != 1 || terms[0].Coefficient != 126410606437752 { // 50 choose 25
		t.Errorf("got %v", terms)
	}
	terms = sigops.Shuffle(slices.Concat(ones, sigops.Word{2}), ones)
	if len(terms) != 26 { // the 2 follows from 25 to 50 ones
		t.Errorf("got %d terms", len(terms))
	}
}
