namespace Twopar;

/// <summary>One parameter of an eigenvalue, with how far it can be trusted.</summary>
/// <param name="Name">What the equations call it.</param>
/// <param name="Value">Its value.</param>
/// <param name="Condition">Its change per relative change of the matrices, to first order; infinite at a defective eigenvalue.</param>
/// <param name="ErrorBound">A first-order bound on its error; infinite if the pair is defective or did not converge.</param>
public readonly record struct ParameterValue(string Name, Complex Value, double Condition, double ErrorBound);
