#!/usr/bin/env python3
"""Runs a server on a simulated 12 Mbit/s bus with ring files and ten clients that come and go. Linux only.

The bus carries tokens alone, 70 bit times apart, so the times in a recording tell how many frames it must account for.
"""

import argparse
import json
import random
import re
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass, field
from pathlib import Path

BAUD, FRAME_BITS, CLAIM_BITS, CLIENTS = 12_000_000, 70, 6000, 10


@dataclass
class Account:
    recordings: int = 0
    frames: int = 0
    dropped: int = 0
    faults: list[str] = field(default_factory=list)
    lock: threading.Lock = field(default_factory=threading.Lock)

    def book(self, cli: str, rcd: Path, wanted: int | None) -> None:
        """One that ends before it has the `wanted` frames may have lost some after its last."""
        stats = json.loads(subprocess.run([cli, "stats", str(rcd), "--format", "json"], capture_output=True, check=True).stdout)
        stated = re.search(r"<DroppedFrames>(\d+)", rcd.read_text())
        frames, dropped = stats["frames"], int(stated[1]) if stated else 0
        spanned = round((stats["duration_ns"] * BAUD / 1e9 - 33) / FRAME_BITS) + 1
        with self.lock:
            self.recordings, self.frames, self.dropped = self.recordings + 1, self.frames + frames, self.dropped + dropped
            if frames and (spanned > frames + dropped or frames == wanted and spanned != frames + dropped):
                self.faults.append(f"{rcd.name}: {frames} frames and {dropped} dropped, where {spanned} were sent")


def client(cli: str, address: str, rcd: Path, account: Account, done: threading.Event, seed: int) -> None:
    """Fetches a count, or is killed, or stands still for a while."""
    dice = random.Random(seed)
    while not done.is_set():
        fate = dice.random()
        # One that stands still asks for more than the server keeps for it.
        count = 12_000_000 if fate > 0.85 else dice.randrange(200_000, 3_000_000)
        command = [cli, "capture", address, "-o", str(rcd), "--count", str(count), "--timeout", "30s"]
        child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        time.sleep(dice.uniform(0.2, 1))
        if fate < 0.15:
            child.kill()
        elif fate > 0.85:
            subprocess.run(["sh", "-c", f"kill -STOP {child.pid}; sleep 12; kill -CONT {child.pid}"], check=False)
        # One that comes after the bus has ended gets no frames, and writes no file.
        if child.wait() == 0 and (rcd.exists() or not done.wait(2)):
            account.book(cli, rcd, wanted=count)
        for leftover in rcd.parent.glob(f"{rcd.stem}.*"):
            leftover.unlink()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cli", default="target/release/pbscope-cli")
    parser.add_argument("--frames", type=int, default=100_000_000)
    parser.add_argument("--speed", type=float, default=4, help="times real time")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder, end_bits = Path(name), CLAIM_BITS + options.frames * FRAME_BITS - FRAME_BITS // 2
        (folder / "bus.toml").write_text(
            f"version = 1\nbaud = {BAUD}\n[bus]\nhighest_address = 0\nidle_bits = 37\n[[master]]\naddress = 0\n"
            f"[[fault]]\nkind = 'dropout'\nstation = 0\nat = '{end_bits * 10**9 // BAUD}ns'\n"
        )
        source = ["--simulate", str(folder / "bus.toml"), "--speed", str(options.speed)]
        ring = ["--record", str(folder / "ring"), "--ring-size", "100MB", "--file-size", "10MB"]
        command = [options.cli, "serve", "--listen", "127.0.0.1:0", *source, *ring]
        server = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        try:
            return watch(options, server, folder)
        finally:
            server.kill()


def watch(options: argparse.Namespace, server: "subprocess.Popen[str]", folder: Path) -> int:
    assert server.stdout
    address, done, clients, ring = server.stdout.readline().split()[-1], threading.Event(), Account(), Account()
    threading.excepthook = lambda failure: clients.faults.append(f"a client's check has failed: {failure.exc_value}")
    threads = [
        threading.Thread(target=client, args=(options.cli, address, folder / f"client{at}.rcd", clients, done, at), daemon=True)
        for at in range(CLIENTS)
    ]
    for thread in threads:
        thread.start()
    booked: set[Path] = set()
    samples: list[tuple[int, int, int]] = []

    def book_ring(open_files: int) -> None:
        files = sorted((folder / "ring").glob("*.rcd"))
        for rcd in files[: len(files) - open_files]:
            if rcd not in booked:
                booked.add(rcd)
                ring.book(options.cli, rcd, wanted=None)

    end = time.monotonic() + options.frames * FRAME_BITS / BAUD / options.speed
    while time.monotonic() < end and server.poll() is None:
        time.sleep(1)
        process = Path(f"/proc/{server.pid}")
        memory = re.search(r"VmRSS:\s*(\d+)", (process / "status").read_text())
        files, tasks = (len(list((process / part).iterdir())) for part in ("fd", "task"))
        samples.append((int(memory[1]) // 1024 if memory else 0, files, tasks))
        book_ring(open_files=1)
    done.set()
    time.sleep(15)
    server.terminate()
    server.wait()
    for thread in threads:
        thread.join()
    book_ring(open_files=0)

    quarters = [samples[len(samples) * at // 4 : len(samples) * (at + 1) // 4] for at in range(4)]
    for column, what in enumerate(("MiB", "open files", "threads")):
        peaks = [max(sample[column] for sample in quarter) for quarter in quarters]
        print(f"server, most {what} in each quarter: {peaks}")
        if peaks[3] > 1.5 * max(peaks[:2]):
            ring.faults.append(f"{what} keep growing")
    if ring.frames + ring.dropped != options.frames:
        ring.faults.append(f"the ring accounts for {ring.frames + ring.dropped} of {options.frames} frames")
    for what, account in (("ring", ring), ("clients", clients)):
        print(f"{what}: {account.recordings} recordings, {account.frames} frames, {account.dropped} dropped and marked")
    print("\n".join(ring.faults + clients.faults) or "Every frame is accounted for.")
    return 1 if ring.faults or clients.faults else 0


if __name__ == "__main__":
    sys.exit(main())
