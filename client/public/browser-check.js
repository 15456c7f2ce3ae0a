// Gives a browser that is too old a message in place of a blank page. It is served as it is, so it keeps to ES5.
(function () {
  // Of all that the pages use, this came last in each browser.
  if ('toSpliced' in Array.prototype) return;
  var message = document.createElement('p');
  message.style.cssText = 'position: absolute; padding: 2em; font: 18px/1.5 sans-serif';
  message.textContent =
    'This browser is too old for mirrorfield. It needs Chrome or Edge 110, Firefox 115, Safari 16 (iOS 16), or later.';
  document.body.appendChild(message);
  // Ends the loading, so that the page's modules never run. A browser without `stop` has no modules either.
  if ('stop' in window) window.stop();
})();
