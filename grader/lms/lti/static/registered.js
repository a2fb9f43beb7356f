// Tells the LMS that registration is over. The message holds nothing, so any parent may have it.
const finish = () => (opener ?? parent).postMessage({ subject: "org.imsglobal.lti.close" }, "*");

document.getElementById("finish").addEventListener("click", finish);
if (!document.querySelector(".notice.warn:not(noscript *)")) finish();
