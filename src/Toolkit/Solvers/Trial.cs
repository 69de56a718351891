using Twopar.Conditioning;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>An estimate during polishing, measured on both sides.</summary>
internal sealed class Trial
{
    public Trial(Form form, LocalModel model)
    {
        (Model, Assessment) = (model, Assessment.Of(form, model));
        LeftError = Assessment.LeftError(form);
    }

    public LocalModel Model { get; }

    public Assessment Assessment { get; }

    public double LeftError { get; }

    public double Error => Math.Max(Assessment.BackwardError, LeftError);

    public bool IsGood => Assessment.IsConverged && LeftError <= Math.Max(Assessment.Tolerance, 10 * Assessment.BackwardError);

    /// <summary>Whether more work would gain nothing.</summary>
    public bool IsAtGoal => IsGood && Assessment.BackwardError <= Assessment.Goal;
}
