"""MicroPython's littlefs on the virtual board, over an image file whose power can be cut.

The littlefs of the package littlefs-python makes the image, and reads what is left.
"""

from littlefs import LittleFS, UserContext

BLOCK = 4096
NEVER = 10**9

# The write at which the power fails is left half done, and nothing after it reaches the flash.
MOUNT = """
import os
ERASED = b"\\xff" * 4096
class PowerCut(Exception):
    pass
class Flash:
    file, left, erases = open({image!r}, "r+b"), {cut}, 0
    def readblocks(self, block, buffer, offset):
        self.file.seek(4096 * block + offset)
        self.file.readinto(buffer)
    def writeblocks(self, block, data, offset):
        self.left -= 1
        if self.left >= 0:
            self.file.seek(4096 * block + offset)
            self.file.write(data if self.left else data[: len(data) // 2])
            self.file.flush()
        if self.left == 0:
            raise PowerCut
    def ioctl(self, request, block):
        if request == 6:
            Flash.erases += 1
            self.writeblocks(block, ERASED, 0)
        return {{4: {blocks}, 5: 4096}}.get(request, 0)
os.mount(os.VfsLfs2(Flash(), progsize=256), "/flash")
os.chdir("/flash")
"""


class Flash:
    def __init__(self, device, image, blocks=16):
        self.device, self.image, self.blocks = device, image, blocks

    def _system(self, *arguments):
        sizes = {"block_size": BLOCK, "block_count": self.blocks, "prog_size": 256, "read_size": 32}
        return LittleFS(*arguments, **sizes)

    def format(self, **files):
        system = self._system()
        for name, content in files.items():
            with system.open(name, "wb") as file:
                file.write(content)
        self.image.write_bytes(system.context.buffer)

    def boot(self, program="", cut=NEVER):
        mount = MOUNT.format(image=str(self.image), cut=cut, blocks=self.blocks)
        return self.device.execute(mount + program)

    def files(self):
        """The content of each, by its path."""
        system = self._system(UserContext(buffer=bytearray(self.image.read_bytes())), False)
        system.mount()
        found = {}
        for folder, _, names in system.walk("/"):
            for path in (f"{folder}/{name}".lstrip("/") for name in names):
                with system.open(path, "rb") as file:
                    found[path] = file.read()
        return found

    def read(self, name):
        return self.files().get(name, b"")
