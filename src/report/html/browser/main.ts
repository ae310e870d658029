// The script of the page. Everything can be read without it; it adds views, filters, the choice and colours.
import { startChoosing } from "./choice.js";
import { startFilters } from "./filters.js";
import { startHighlighting } from "./highlight.js";
import { startViews } from "./views.js";

document.documentElement.classList.add("has-script");
startFilters();
startChoosing();
startViews();
startHighlighting();
