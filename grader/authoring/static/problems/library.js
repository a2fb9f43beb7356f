// The page of the bundled problems: it adds the ticked ones to a course.

import { api } from "/static/web/api.js";
import { mountListing } from "./listing.js";

mountListing({
  async add(course, slugs) {
    const { id } = await api("POST", `/api/v1/courses/${course}/bank/additions`, { slugs });
    location.assign(`/courses/${course}/imports/${id}`);
  },
});
