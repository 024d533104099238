"""Loopback stand-ins for the live services, and a listener in a process of its own. The benchmarks use it too."""

import json
import os
import queue
import shutil
import socket
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from pathlib import Path

from paho.mqtt.client import CallbackAPIVersion, Client

from geo_es.services.feeds.feed import Feed
from tests.app.serving import ROOT, free_port
from tests.made_up_air import HOME

MOSQUITTO = shutil.which("mosquitto", path=os.environ.get("PATH", "") + os.pathsep + "/usr/sbin")
PATIENCE_S = 30


def eventually(condition):
    deadline_s = time.monotonic() + PATIENCE_S
    while not (result := condition()):
        assert time.monotonic() < deadline_s, "it never happened"
        time.sleep(0.01)
    return result


def answers(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def broker(folder, port):
    settings = Path(folder) / "mosquitto.conf"
    settings.write_text(f"listener {port} 127.0.0.1\nallow_anonymous true\n")
    with subprocess.Popen([MOSQUITTO, "-c", settings], stderr=subprocess.DEVNULL) as server:
        try:
            eventually(lambda: answers(port))
            yield
        finally:
            server.kill()


@contextmanager
def publisher(port):
    client = Client(CallbackAPIVersion.VERSION2)
    client.connect("127.0.0.1", port)
    eventually(lambda: (client.loop(0.01), client.is_connected())[1])
    yield client
    while client.want_write():
        client.loop(0.01)
    client.disconnect()


def publish(port, messages):
    with publisher(port) as client:
        for topic, payload in messages:
            client.publish(topic, payload)


class GivenFeed(Feed):
    """A source with no thread, whose spots and state are handed to it."""

    name = "given"
    become = Feed._set_state

    def _listen(self):
        raise OSError("it is never started")

    def give(self, spots):
        for spot in spots:
            self._read(lambda spot: spot, spot)


class Radio:
    """Sends datagrams as a radio program does, on the loopback interface only."""

    def __init__(self, host="127.0.0.1"):
        self.address = host, free_port()
        self.socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self.socket.bind(("127.0.0.1", 0))
        self.socket.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_IF, socket.inet_aton("127.0.0.1"))
        self.socket.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_TTL, 0)
        self.flag = "--wsjtx={}:{}".format(*self.address)

    def send(self, *datagrams):
        for content in datagrams:
            self.socket.sendto(content, self.address)


class Live:
    def __init__(self, process):
        self.process, self.events, self._lines = process, [], queue.SimpleQueue()
        self.reader = threading.Thread(target=self._read, daemon=True)
        self.reader.start()

    def _read(self):
        for line in self.process.stdout:
            self._lines.put(line)
        self._lines.put("")

    def next(self, event, **fields):
        """Wait for an event that has these fields."""
        while line := self._lines.get(timeout=PATIENCE_S):
            self.events.append(json.loads(line))
            if self.events[-1].items() >= {"event": event, **fields}.items():
                return self.events[-1]
        raise AssertionError(f"the listener ended: {self.process.stderr.read()}")

    def end(self, how=None):
        """Send a signal, read what is left, and return the exit status."""
        if how:
            self.process.send_signal(how)
        self.events += map(json.loads, iter(lambda: self._lines.get(timeout=PATIENCE_S), ""))
        return self.process.wait(PATIENCE_S)

    def all(self, event):
        return [each for each in self.events if each["event"] == event]


@contextmanager
def live(*words, home=HOME, **options):
    command = [sys.executable, "-m", "geo_es", "live", *(["--home", home] if home else []), "--json", *map(str, words)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, cwd=ROOT, text=True, **pipes, **options) as process:
        listener = Live(process)
        try:
            listener.next("ready")
            yield listener
        finally:
            process.kill()
            listener.reader.join(PATIENCE_S)  # before its pipe is closed under it
