// Unpacks what web/parcels.py packed.

export async function unpacked(letters) {
  const binary = atob(letters);
  const bytes = new Uint8Array(binary.length);
  for (let k = 0; k < bytes.length; k += 1) bytes[k] = binary.charCodeAt(k);
  const stream = new Response(bytes).body.pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).text();
}

/** Every chart waits for this. */
export async function startPlotly(letters) {
  const script = document.createElement("script");
  script.textContent = await unpacked(letters);
  document.head.append(script);
  script.remove();
  window.cutsetvizPlotly = window.Plotly ?? {};
}
