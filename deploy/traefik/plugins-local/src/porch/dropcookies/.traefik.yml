displayName: Drop cookies
type: middleware
import: porch/dropcookies
summary: Removes the named cookies from a request, and leaves the others as they are.
testData:
  names: [porch_session]
