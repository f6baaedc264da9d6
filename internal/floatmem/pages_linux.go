package floatmem

import (
	"syscall"
	"unsafe"
)

// hugePage is the usual size in bytes of a huge page.
const hugePage = 2 << 20

// adviseHugePages asks for huge pages where they fit in a block, as NumPy does for its
// arrays. Otherwise the page faults of new memory can take longer than computing its values.
func adviseHugePages(block []byte) {
	start := int(-uintptr(unsafe.Pointer(&block[0])) % hugePage)
	pages := (len(block) - start) / hugePage
	if pages > 0 {
		_ = syscall.Madvise(block[start:][:pages*hugePage], syscall.MADV_HUGEPAGE) // it is only advice
	}
}
