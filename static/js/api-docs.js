// Draws the API's description. With no validator, it asks nothing of any other host.
const domNode = document.querySelector("#api-docs");
SwaggerUIBundle({ domNode, url: domNode.dataset.source, validatorUrl: null });
