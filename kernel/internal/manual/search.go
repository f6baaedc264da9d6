package manual

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// What a keyword scores, by the best place where it is found. An entry needs every keyword.
const (
	inPackageName = 1
	inComment     = 2
	inSummary     = 4
	inName        = 8
	// asWholeName is for all the keywords together, as "lead lag" spells LeadLag.
	asWholeName = 100
)

// shortestPrefix is the length from which a keyword also finds the words that begin with it.
const shortestPrefix = 4

// search returns the entries of the known packages that have the query's words:
// sigbook's first, and the best first.
func (m *Manual) search(query string) []*entry {
	keywords := words(query)
	if len(keywords) == 0 {
		return nil
	}
	var own, others []*entry
	scores := map[*entry]int{}
	for _, p := range m.known {
		for _, e := range p.entries() {
			scores[e] = e.score(keywords)
			switch {
			case scores[e] == 0:
			case p.isOwn():
				own = append(own, e)
			default:
				others = append(others, e)
			}
		}
	}
	better := func(a, b *entry) int { return cmp.Or(cmp.Compare(scores[b], scores[a]), cmp.Compare(a.kind, b.kind)) }
	slices.SortStableFunc(own, better)
	slices.SortStableFunc(others, better)
	return append(own, others...)
}

// nameWord matches the words of a name such as ReadCSV.
var nameWord = regexp.MustCompile(`\p{Lu}+[^\p{Lu}]*`)

func (e *entry) score(keywords []string) int {
	if strings.EqualFold(e.lastName(), strings.Join(keywords, "")) {
		return asWholeName
	}
	summary, rest, _ := strings.Cut(strings.ReplaceAll(e.comment, "\n", " "), ". ")
	places := []struct {
		words []string
		score int
	}{
		{words(e.lastName() + " " + strings.Join(nameWord.FindAllString(e.lastName(), -1), " ")), inName},
		{words(summary), inSummary},
		{words(rest), inComment},
		{words(e.fullName()), inPackageName},
	}
	total := 0
	for _, keyword := range keywords {
		best := 0
		for _, place := range places {
			if slices.ContainsFunc(place.words, func(word string) bool { return fits(keyword, word) }) {
				best = max(best, place.score)
			}
		}
		if best == 0 {
			return 0
		}
		total += best
	}
	return total
}

// fits lets a singular find its plural, and a plural its singular.
func fits(keyword, word string) bool {
	if len(keyword) >= shortestPrefix && strings.HasPrefix(word, keyword) {
		return true
	}
	return strings.TrimSuffix(keyword, "s") == strings.TrimSuffix(word, "s")
}

func words(text string) []string {
	return strings.FieldsFunc(strings.ToLower(text), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r)
	})
}
