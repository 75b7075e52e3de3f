"""`workbook mark` in a process of its own, and requests to it."""

import json
import re
import subprocess
import sys
from contextlib import contextmanager
from http.client import HTTPConnection
from urllib.parse import urlencode


class Server:
    def __init__(self, process):
        self.process, said = process, ""
        while not (found := re.search(r"http://127\.0\.0\.1:(\d+)/\?token=(\w+)", said)):
            line = process.stdout.readline()
            assert line, said
            said += line
        self.link, self.port, self.token = found[0], int(found[1]), found[2]

    def request(self, path, body=None, headers=(), **query):
        connection = HTTPConnection("127.0.0.1", self.port, timeout=30)
        address = f"/{path}?{urlencode({'token': self.token} | query)}"
        connection.request("GET" if body is None else "POST", address, body, dict(headers))
        reply = connection.getresponse()
        reply.body = reply.read()
        connection.close()
        return reply

    def get(self, path, **query):
        reply = self.request(path, **query)
        assert reply.status == 200, reply.body
        return json.loads(reply.body)

    def enter(self, student, row, mark, comment=""):
        """Return what stands in the entry's way, if anything."""
        new, was = {"mark": mark, "comment": comment}, {"mark": None, "comment": ""}
        entry = {"student": student, "row": row, "new": new, "was": was, "answer": ""}
        return self.get("entries", body=json.dumps([entry]))["conflicts"][0]

    def kill(self):
        self.process.kill()
        self.process.wait()


@contextmanager
def marking(folder, *options):
    command = [sys.executable, "-m", "workbook", "mark", str(folder), "--no-browser", *options]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    ) as process:
        try:
            yield Server(process)
            if process.poll() is None:
                process.terminate()
                said = process.communicate(timeout=60)[0]
                assert "Traceback" not in said, said
                assert process.returncode == 0 or sys.platform == "win32", said
        finally:
            process.kill()
