// Takes the signed choice to the LMS.
document.forms[0].submit();
