#!/usr/bin/env python3
"""Tries the stated limits of the readers and the server under a cap on memory and time. Linux only.

Each input must end in a result or a message: no crash, no more than 512 MiB of address space, no more than 30 s.
"""

import os
import resource
import socket
import struct
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Iterable, Iterator
from itertools import chain, repeat
from pathlib import Path

CLI = os.path.abspath(sys.argv[1] if len(sys.argv) > 1 else "target/release/pbscope-cli")
RECORDING = os.path.abspath("examples/recordings/loose-plug.rcd")
MEMORY, SECONDS, MIB = 512 << 20, 30, 1 << 20
TOKEN = bytes([0xDC, 2, 2])
VCD = b"$timescale 1 s $end\n$var wire 1 ! rx $end\n$enddefinitions $end\n"
GSD = b"#Profibus_DP\nIdent_Number=1\n"
SCENARIO = b"version = 1\nbaud = 9600\n[[master]]\naddress = 1\n"
SIGROK = b"[global]\nsigrok version=0.5\n[device 1]\ncapturefile=logic-1\ntotal probes=1\nsamplerate=1 MHz\nprobe1=rx\nunitsize=1\n"
PCAP = struct.pack("<IHHIIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, 257)
PCAPNG = struct.pack("<IIIHHqI", 0x0A0D0D0A, 28, 0x1A2B3C4D, 1, 0, -1, 28)
INTERFACE = struct.pack("<IIHHII", 1, 20, 257, 0, 0, 20)

Case = tuple[str, list[str]]


def cap() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))


def file(name: str, *parts: bytes) -> str:
    Path(name).write_bytes(b"".join(parts))
    return name


def archive(name: str, entries: Iterable[tuple[str, bytes, int]]) -> str:
    """Each entry holds its bytes so many times."""
    with zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as out:
        for entry, content, times in entries:
            with out.open(entry, "w", force_zip64=times > 1) as stream:
                stream.writelines(repeat(content, times))
    return name


def nested(levels: int) -> bytes:
    return Path(archive("inner.zip", [("a.zip", nested(levels - 1), 1) if levels else ("a.gsd", GSD, 1)])).read_bytes()


def captures() -> Iterator[tuple[str, str]]:
    rcd = b'<Record FormatVersion="1"><PB_Data><BaudRate>1200</BaudRate></PB_Data>'
    file("deep.bin", b"\0\3\0", TOKEN)
    yield "deep .rcd", file("deep.rcd", rcd, b"<a>" * 1_000_000)
    yield "long .rcd", file("deep.rcd", rcd, b" " * 50 * MIB, b"</Record>")
    entities = b"".join(b'<!ENTITY e%d "%s">' % (at + 1, b"&e%d;" % at * 10) for at in range(12))
    yield "entities in an .rcd", file("deep.rcd", b'<!DOCTYPE Record [<!ENTITY e0 "x">', entities, b"]>", rcd, b"&e12;</Record>")
    yield "times that overflow, .bin", file("late.bin", (b"\3\3" + b"\xff" * 8 + TOKEN) * 1000)
    yield "endless line, log", file("line.txt", b"10 02 01 49 4C 16\n", b"10 02 01 49 4C 16 " * 8_000_000)
    yield "endless line, CSV", file("line.csv", b"Time [s],Channel 0\n0,1\n", b"1" * 200 * MIB)
    yield "endless line, VCD", file("line.vcd", VCD, b"#" + b"1" * 200 * MIB)
    yield "time that overflows, log", file("late.txt", b"0.1 DC 02 02\n" + b"9" * 30 + b".5 DC 02 02\n")
    yield "time that overflows, CSV", file("late.csv", b"Time [s],Channel 0\n0,1\n1e300,0\n1e308,1\n")
    yield "time that overflows, VCD", file("late.vcd", VCD, b"#0 1!\n#18446744073709551615 0!\n#99999999999999999999999 1!\n")
    yield "time that overflows, pcap", file("late.pcap", PCAP, *(struct.pack("<IIII", at, at, 3, 3) + TOKEN for at in (0, 2**32 - 1)))
    yield "100,000 channels", file("wide.csv", b"Time [s]", b",Channel" * 100_000, b"\n0", b",1" * 100_000, b"\n")
    yield "a pcap packet of 4 GB", file("big.pcap", PCAP, struct.pack("<IIII", 0, 0, 2**32 - 1, 2**32 - 1), TOKEN)
    yield "a pcapng block of 4 GB", file("big.pcapng", PCAPNG, INTERFACE, struct.pack("<II", 6, 2**32 - 4), bytes(99))
    yield "a million interfaces", file("many.pcapng", PCAPNG, INTERFACE * 1_000_000)
    head = [("version", b"2", 1), ("metadata", SIGROK, 1)]
    yield ".sr of 3 GB", archive("bomb.sr", [*head, ("logic-1-1", bytes(MIB), 3000)])
    yield ".sr with a description of 1 GB", archive("meta.sr", [("version", b"2", 1), ("metadata", b" " * MIB, 1000)])
    yield ".sal with a description of 1 GB", archive("meta.sal", [("digital-0.bin", b"<SALEAE>", 1), ("meta.json", b"[" * MIB, 1000)])
    yield ".sr of 150,000 entries", archive("many.sr", chain(head, ((f"logic-1-{at}", b"\1", 1) for at in range(1, 150_000))))


def cases() -> Iterator[Case]:
    yield from ((name, ["diagnose", path, "--baud", "9600"]) for name, path in captures())
    yield "GSD file of 100 MB", ["gsd", file("big.gsd", GSD, b";" * 100 * MIB)]
    yield "200,000 modules", ["gsd", file("many.gsd", GSD, b'Module="a" 0x10\nEndModule\n' * 200_000)]
    yield "a million broken GSD lines", ["gsd", file("broken.gsd", GSD, b'Module\n' * 1_000_000)]
    yield "GSD archive of 3 GB", ["gsd", archive("bomb.zip", ((f"{at}.gsd", GSD + b" " * 7 * MIB, 1) for at in range(430)))]
    yield "50 archives in one another", ["gsd", file("nested.zip", nested(50))]
    for name, expression in (("deep filter", "(" * 7000 + "retry" + ")" * 7000), ("long filter", "retry||" * 15_000 + "retry"), ("time that overflows, filter", "time > 1e300s")):
        yield name, ["frames", RECORDING, "--filter", expression]
    for name, tail in (
        ("deep scenario", b"name = " + b"[" * 500_000),
        ("long scenario", b"#" * 50 * MIB),
        ("20,000 faults", b"[[fault]]\nkind = 'bit_error'\n" * 20_000),
        ("time that overflows, scenario", b"[[fault]]\nkind = 'bit_error'\nat = '999999999years'"),
        ("a master unwired for 500 years", b"[[fault]]\nkind = 'unplug'\nstation = 1\nduration = '500years'"),
    ):
        yield name, ["simulate", file("bus.toml", SCENARIO, tail), "--frames", "1000", "-o", "out.rcd"]
    yield "long server configuration", ["serve", "--config", file("server.toml", b"#" * 50 * MIB)]


def run(name: str, arguments: list[str]) -> bool:
    start = time.monotonic()
    try:
        done = subprocess.run([CLI, *arguments], capture_output=True, timeout=SECONDS, preexec_fn=cap, check=False)
        said = done.stderr.decode(errors="replace").strip().split("\n")[0]
        is_fine = done.returncode == 0 or done.returncode in (1, 2) and bool(said)
    except subprocess.TimeoutExpired:
        said, is_fine = "time is up", False
    print(f"{'ok  ' if is_fine else 'FAIL'} {name:<34}{time.monotonic() - start:5.1f} s  {said[:110]}", flush=True)
    return is_fine


def flood_server() -> list[bool]:
    """After each flood the server must still serve."""
    hello = b'<pbanalyzer><pbclient ver="1.0" id="1"/>'
    command = [CLI, "serve", "--listen", "127.0.0.1:0", "--simulate", "demo"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True, preexec_fn=cap) as server:
        assert server.stdout
        address, results = server.stdout.readline().split()[-1], []
        place = ("127.0.0.1", int(address.split(":")[1]))
        fetch = ["capture", address, "-o", "out.rcd", "--count", "10"]
        for name, filler in (("endless tag", b'<pbdata filter="' + b"a" * MIB), ("deep protocol", b"<pbconfig>" * 100_000), ("endless blanks", b" " * MIB)):
            with socket.create_connection(place, timeout=SECONDS) as peer:
                try:
                    for part in chain([hello], repeat(filler, 1000)):
                        peer.sendall(part)
                except OSError:
                    pass
            results.append(run(name, fetch) and server.poll() is None)
        for peer in [socket.create_connection(place) for _ in range(500)]:
            peer.close()
        time.sleep(1)
        results.append(run("500 connections", fetch) and server.poll() is None)
        server.kill()
    return results


def main() -> int:
    # Each thread would reserve 64 MiB of address space for a heap of its own.
    os.environ["MALLOC_ARENA_MAX"] = "1"
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        results = [run(*case) for case in cases()] + flood_server()
    print(f"{sum(results)} of {len(results)} ended well.")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
