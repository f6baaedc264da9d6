package symmetrize_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/testpath"
	"github.com/sigbook/sigbook/sigops/symmetrize"
)

func place(entry symmetrize.Entry) string { return fmt.Sprint(entry.Separators, entry.Counts) }

// bruteForce reads every word of the level, cuts it into blocks and counts its
// letters. With piece > 0, that block has the letter once more.
func bruteForce(sig sigops.Tensor, shape symmetrize.Shape, piece, letter int) map[string]float64 {
	sums := map[string]float64{}
	level := shape.Level() - 1 + min(piece, 1)
words:
	for _, word := range testkit.Must(sigops.Words(shape.Dim, level)) {
		if len(word) != level {
			continue
		}
		entry := symmetrize.Entry{Separators: sigops.Word{}, Value: testkit.Must(sig.Coefficient(word))}
		for j := 1; j <= shape.Pieces; j++ {
			size := 2 * shape.Block
			counts := make([]int, shape.Dim)
			if j == piece {
				size = size + 1
				counts[letter-1] = -1
			}
			for _, letter := range word[:size] {
				counts[letter-1]++
			}
			for q, count := range counts {
				if count%2 != 0 {
					continue words
				}
				counts[q] /= 2
			}
			entry.Counts = append(entry.Counts, counts)
			entry.Value = entry.Value * math.Gamma(float64(size+1))
			word = word[size:]
			if len(word) > 0 {
				entry.Separators = append(entry.Separators, word[0])
				word = word[1:]
			}
		}
		sums[place(entry)] += entry.Value
	}
	return sums
}

func TestTensorSourceMatchesBruteForce(t *testing.T) {
	triples := [][3]int{{1, 2, 2}, {2, 1, 3}, {2, 2, 2}, {2, 3, 1}, {3, 1, 2}, {3, 2, 1}, {4, 1, 2}}
	for _, shape := range shapes(triples) {
		sig := testkit.Must(sigops.Signature(testpath.Random(testkit.Rand(1), 6, shape.Dim), shape.Level()))
		source := testkit.Must(symmetrize.FromTensor(sig, shape.Pieces, shape.Block))
		check := func(table symmetrize.Table, piece, letter int) {
			sums := bruteForce(sig, shape, piece, letter)
			want := make([]float64, table.Len())
			if len(sums) != table.Len() {
				t.Fatalf("%v: the table has %d entries, but the words fall into %d", shape, table.Len(), len(sums))
			}
			for i := range want {
				want[i] = sums[place(table.Entry(i))]
			}
			what := fmt.Sprintf("d = %d, %v, piece %d, letter %d", shape.Dim, shape, piece, letter)
			testkit.Near(t, what, table.Values, want, 1e-13)
		}
		check(testkit.Must(source.Table(t.Context())), 0, 0)
		for piece := 1; piece <= shape.Pieces; piece++ {
			for letter := 1; letter <= shape.Dim; letter++ {
				check(testkit.Must(source.SignTable(t.Context(), piece, letter)), piece, letter)
			}
		}
	}
}

// Example 2.1: one block sees only the increment, as a binomial term.
func TestOneBlockGivesBinomialTerms(t *testing.T) {
	const block, x, y = 4, 0.7, -0.4
	path := testpath.Of(2, 0, 0, 1, 0.5, 0.2, 0.9, x, y)
	term := func(letters, xs int) float64 {
		return float64(combin.Binomial(letters, xs)) * math.Pow(x, float64(xs)) * math.Pow(y, float64(letters-xs))
	}
	var even, extraX, extraY []float64
	for count := range block + 1 {
		even = append(even, term(2*block, 2*count))
		extraX = append(extraX, term(2*block+1, 2*count+1))
		extraY = append(extraY, term(2*block+1, 2*count))
	}
	for name, source := range bothSources(path, 1, block) {
		testkit.Near(t, name, testkit.Must(source.Table(t.Context())).Values, even, 1e-10)
		testkit.Near(t, name+", x once more", testkit.Must(source.SignTable(t.Context(), 1, 1)).Values, extraX, 1e-10)
		testkit.Near(t, name+", y once more", testkit.Must(source.SignTable(t.Context(), 1, 2)).Values, extraY, 1e-10)
	}
}

// Section 2 of the paper lists these sets. A tensor with a single 1 shows which
// entry, if any, a word is added to.
func TestWordSetsOfThePaper(t *testing.T) {
	unpunctuate := strings.NewReplacer("(", "", ",", "", ")", "")
	for _, set := range []struct {
		pieces       int
		place, words string
	}{
		{1, "() [[0 2]]", "yyyy"},
		{1, "() [[2 0]]", "xxxx"},
		{1, "() [[1 1]]", "xxyy xyxy xyyx yxxy yxyx yyxx"},
		{2, "(1) [[1 1] [0 2]]", "xxyyxyyyy xyxyxyyyy xyyxxyyyy yxxyxyyyy yxyxxyyyy yyxxxyyyy"},
		{2, "(1) [[1 1] [2 0]]", "xxyyxxxxx xyxyxxxxx xyyxxxxxx yxxyxxxxx yxyxxxxxx yyxxxxxxx"},
	} {
		depth := 5 * set.pieces
		words := testkit.Must(sigops.Words(2, depth))
		var found []string
		for i, word := range words {
			if len(word) != depth-1 {
				continue
			}
			flat := make([]float64, len(words))
			flat[i] = 1
			source := testkit.Must(symmetrize.FromTensor(testkit.Must(sigops.FromFlat(2, flat)), set.pieces, 2))
			table := testkit.Must(source.Table(t.Context()))
			at := slices.Index(table.Values, math.Pow(24, float64(set.pieces))) // (2n)! for each block
			if at >= 0 && place(table.Entry(at)) == set.place {
				found = append(found, unpunctuate.Replace(word.Label([]string{"x", "y"})))
			}
		}
		got := strings.Join(found, " ")
		if got != set.words {
			t.Errorf("%s sums the words %q, want %q", set.place, got, set.words)
		}
	}
}

func TestSumsAndResponsesAddUpTheTables(t *testing.T) {
	sig := testkit.Must(sigops.Signature(testpath.Random(testkit.Rand(2), 5, 3), 9))
	source := testkit.Must(symmetrize.FromTensor(sig, 3, 1))
	word := sigops.Word{3, 1}
	total := func(table symmetrize.Table, keep func(symmetrize.Entry) bool) (sum float64) {
		for i := range table.Len() {
			entry := table.Entry(i)
			if slices.Equal(entry.Separators, word) && keep(entry) {
				sum += entry.Value
			}
		}
		return sum
	}
	all := func(symmetrize.Entry) bool { return true }
	table := testkit.Must(source.Table(t.Context()))
	sums := testkit.Must(source.Sums(t.Context(), word))
	responses := testkit.Must(source.Responses(t.Context(), [][]float64{{0, 0, 2}, {0.3, 0.3, 0.3}}))
	got := []float64{sums.Total, sums.Marginals[1][2][1], sums.Signs[2][1], responses.Totals[1][0]}
	testkit.Near(t, "sums", got, []float64{
		total(table, all),
		total(table, func(entry symmetrize.Entry) bool { return entry.Counts[1][2] == 1 }),
		total(testkit.Must(source.SignTable(t.Context(), 3, 2)), all),
		2 * total(table, all),
	}, 1e-13)
}

func TestBadQuestionsAreRefused(t *testing.T) {
	path := testpath.Of(2, 0, 0, 1, 0, 1, 1)
	sig := testkit.Must(sigops.Signature(path, 8))
	_, err := symmetrize.FromTensor(sig, 4, 2)
	testkit.Refused(t, err, "k = 4 with n = 2", "depth 20", "has depth 8")
	_, err = symmetrize.FromTensor(sig, math.MaxInt, math.MaxInt)
	testkit.Refused(t, err, "too high")
	_, err = symmetrize.FromTensor(sigops.Tensor{}, 1, 1)
	testkit.Refused(t, err, "empty")
	_, err = symmetrize.FromPath(sigops.Path{}, 1, 1)
	testkit.Refused(t, err, "no points")
	_, err = symmetrize.FromPath(path, 0, 0)
	testkit.Refused(t, err, "pieces", "not 0")
	_, err = symmetrize.FromPath(path, 2, -1)
	testkit.Refused(t, err, "block size", "not -1")
	_, err = symmetrize.FromPath(path, 10_001, 1)
	testkit.Refused(t, err, "at most 10000 pieces")
	_, err = testkit.Must(symmetrize.FromPath(path, 8, 0)).Table(t.Context())
	testkit.Refused(t, err, "memory limit", "the largest n that fits is 5")

	for _, source := range bothSources(path, 2, 1) {
		_, err = source.Sums(t.Context(), sigops.Word{1, 1})
		testkit.Refused(t, err, "2 blocks need 1")
		_, err = source.Sums(t.Context(), sigops.Word{3})
		testkit.Refused(t, err, "letter 3")
		_, err = source.SignTable(t.Context(), 3, 1)
		testkit.Refused(t, err, "no piece 3")
		_, err = source.Responses(t.Context(), [][]float64{{1, math.NaN()}})
		testkit.Refused(t, err, "finite")
	}
}
