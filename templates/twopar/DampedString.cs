using Twopar;

namespace MyProblem;

// Capital letters are matrices, and other names are scalars. The compiler writes the rest of this class.
// The pencil is optional: without it, one is derived. Change a sign in it, and the build fails.
[Eigenproblem("K + lambda*damping*I + lambda^2*M")]
[Linearization("[-mu, lambda; lambda, -1]")]
public sealed partial class DampedString;
