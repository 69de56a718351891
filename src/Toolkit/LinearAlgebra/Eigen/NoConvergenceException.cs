namespace Twopar.LinearAlgebra;

/// <summary>A dense iteration ran out of steps, or was given entries that are not finite.</summary>
internal sealed class NoConvergenceException(string message) : Exception(message);
