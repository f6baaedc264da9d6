package limit

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
)

func TestARequestJustPastTheLimitSaysSo(t *testing.T) {
	defer Set(Set(1 << 20))
	testkit.Refused(t, Check(1<<17+1, "a table"), "needs a little more than 1 MiB, over the memory limit of 1 MiB")
}

func TestCheckDepthGivesOneDepthThatFitsTheWholeRequest(t *testing.T) {
	defer Set(Set(800))
	scaled := func(factor float64) func(int) error {
		return func(depth int) error { return Check(factor*float64(depth), "a list") }
	}
	whole := func(depth int) error {
		if err := CheckDepth(depth, scaled(10)); err != nil {
			return err
		}
		return scaled(25)(depth)
	}
	testkit.Must(0, CheckDepth(4, whole))
	err := CheckDepth(20, whole)
	if !errors.Is(err, ErrExceeded) || !strings.HasSuffix(err.Error(), "it); the largest depth that fits is 4") {
		t.Errorf("got %v", err)
	}
	err = CheckDepth(3, scaled(1000))
	if !errors.Is(err, ErrExceeded) || strings.Contains(err.Error(), "depth") {
		t.Errorf("where no depth fits, got %v", err)
	}
}

func TestWorkersAreCutToThoseThatFit(t *testing.T) {
	defer Set(Set(800))
	for each, want := range map[float64]int{0: 8, 10: 8, 25: 3, 1000: 1} {
		got := Workers(8, 20, each)
		if got != want {
			t.Errorf("with %v values each, got %d workers, want %d", each, got, want)
		}
	}
}

func TestCatchTakesOnlyRefusals(t *testing.T) {
	_, err := Catch(func() int {
		Require(1e30, "a list")
		return 0
	})
	testkit.Refused(t, err, "a list needs")
	defer func() {
		passed, _ := recover().(error)
		if !errors.Is(passed, io.EOF) {
			t.Errorf("the other panic became %v", passed)
		}
	}()
	_, _ = Catch(func() int { panic(io.EOF) })
}
