package floatmem

import (
	"syscall"
	"unsafe"
)

const (
	// hugePage is the usual size in bytes of a huge page.
	hugePage = 2 << 20
	// fewestHugePages is the fewest that repay asking. A smaller block is soon used again, and
	// the first touch of a huge page can be slow in a virtual machine.
	fewestHugePages = 16
)

// adviseHugePages asks for huge pages where they fit in a block, as NumPy does for its
// arrays. Otherwise the page faults of new memory can take longer than computing its values.
func adviseHugePages(block []byte) {
	start := int(-uintptr(unsafe.Pointer(&block[0])) % hugePage)
	pages := (len(block) - start) / hugePage
	if pages >= fewestHugePages {
		_ = syscall.Madvise(block[start:][:pages*hugePage], syscall.MADV_HUGEPAGE) // it is only advice
	}
}
