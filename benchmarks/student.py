"""A user without a browser: speaks Streamlit's websocket protocol, as the app's pages do."""

import asyncio
import json
import time

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection

_INTERRUPTED = ForwardMsg.FINISHED_EARLY_FOR_RERUN


class Student:
    def __init__(self, socket: ClientConnection) -> None:
        self.errors: list[str] = []
        self.page = ""
        self._socket = socket
        self._cache: dict[str, ForwardMsg] = {}
        self._widgets: dict[str, str] = {}
        self._bridge: dict[str, object] = {}
        self._operations = 0
        self._poll: tuple[str, float] | None = None
        self._page_hashes: dict[str, str] = {}

    async def visit(self, page: str) -> float:
        self.page = page
        seconds = await self._run(self._request())
        if self.sees("plotly"):  # a browser reports that it has the library, once
            request, loader = self._request(), self._widgets["plotly"]
            request.rerun_script.widget_states.widgets.add(id=loader, json_value='{"loaded": true}')
            await self._run(request)
        return seconds

    async def choose(self, label: str, option: str) -> float:
        request = self._request()
        request.rerun_script.widget_states.widgets.add(id=self._widgets[label], string_value=option)
        return await self._run(request)

    async def press(self, label: str) -> float:
        request = self._request()
        request.rerun_script.widget_states.widgets.add(id=self._widgets[label], trigger_value=True)
        return await self._run(request)

    async def send(self, operation: str, **details: object) -> float:
        self._operations += 1
        operations = [[self._operations, operation, details]]
        mail = json.dumps({"mail": {"session": self._bridge["session"], "operations": operations}})
        request = self._request()
        request.rerun_script.widget_states.widgets.add(id=self._widgets["bridge"], json_value=mail)
        seconds = await self._run(request)
        if self._bridge["acknowledged"] != self._operations:
            self.errors.append(f"{operation} was not acknowledged")
        return seconds

    def sees(self, label: str) -> bool:
        return label in self._widgets

    async def watch(self, seconds: float) -> None:
        """Do nothing but what a live chart does: ask for its fragment again and again."""
        deadline = time.monotonic() + seconds
        while self._poll and time.monotonic() + self._poll[1] < deadline:
            fragment, interval = self._poll
            await asyncio.sleep(interval)
            request = self._request()
            request.rerun_script.fragment_id, request.rerun_script.is_auto_rerun = fragment, True
            await self._run(request)
        await asyncio.sleep(deadline - time.monotonic())

    def _request(self) -> BackMsg:
        request = BackMsg()
        request.rerun_script.page_name = self.page
        request.rerun_script.page_script_hash = self._page_hashes.get(self.page, "")
        request.rerun_script.cached_message_hashes.extend(self._cache)
        return request

    async def _run(self, request: BackMsg) -> float:
        began = time.monotonic()
        await self._socket.send(request.SerializeToString())
        while True:
            message = ForwardMsg.FromString(await self._socket.recv())
            if message.HasField("ref_hash"):
                message = self._cache[message.ref_hash]
            elif message.metadata.cacheable:
                self._cache[message.hash] = message
            if message.HasField("script_finished") and message.script_finished != _INTERRUPTED:
                return time.monotonic() - began
            self._note(message)

    def _note(self, message: ForwardMsg) -> None:
        if message.HasField("auto_rerun"):
            self._poll = (message.auto_rerun.fragment_id, message.auto_rerun.interval)
        elif message.HasField("navigation"):
            pages = message.navigation.app_pages
            self._poll, self._widgets = None, {}  # only a whole run sends this
            self._page_hashes = {page.url_pathname: page.page_script_hash for page in pages}
        element = message.delta.new_element
        match element.WhichOneof("type"):
            case "exception":
                self.errors.append(element.exception.message)
            case "button" | "selectbox" as kind:
                self._widgets[getattr(element, kind).label] = getattr(element, kind).id
            case "bidi_component" if element.bidi_component.id.endswith("-plotly"):
                self._widgets["plotly"] = element.bidi_component.id
            case "bidi_component" if element.bidi_component.id.endswith("-bridge"):
                self._widgets["bridge"] = element.bidi_component.id
                self._bridge = json.loads(element.bidi_component.json)[0]
