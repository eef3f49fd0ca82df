// Shows the JPEG that _plot_panel.py paints. A canvas gets it on screen sooner than an <img> does.

async function decode(data) {
  // ImageDecoder is the quicker, but only some browsers have it, and only on secure pages.
  if (!window.ImageDecoder) return createImageBitmap(new Blob([data], { type: "image/jpeg" }));
  const decoder = new ImageDecoder({ data, type: "image/jpeg" });
  try {
    return (await decoder.decode()).image;
  } finally {
    decoder.close();
  }
}

function render({ model, el }) {
  const canvas = document.createElement("canvas");
  [canvas.width, canvas.height] = model.get("pixels");
  canvas.className = "adcs-plot";
  canvas.style.cssText = `width:${model.get("width")}px;max-width:100%`;
  canvas.setAttribute("role", "img");
  el.style.maxWidth = "100%";
  el.append(canvas);

  let asked = 0;
  let shown = 0;
  async function paint() {
    const turn = ++asked;
    canvas.setAttribute("aria-busy", "true");
    const picture = await decode(model.get("jpeg"));
    // Pictures can finish decoding out of order.
    if (turn > shown) {
      shown = turn;
      canvas.getContext("2d").drawImage(picture, 0, 0);
      canvas.setAttribute("aria-label", model.get("summary"));
    }
    picture.close();
    if (shown === asked) canvas.removeAttribute("aria-busy");
  }

  model.on("change:jpeg", paint);
  paint();
  return () => model.off("change:jpeg", paint);
}

export default { render };
