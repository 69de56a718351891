using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Refinement;

namespace Twopar.Sweeps;

/// <summary>
/// Follows modes from one value of the parameter to another. All take the whole step. Those whose step is not smooth, or that may have
/// been confused with each other, take it again in two parts, and so on.
/// </summary>
/// <param name="stationAt">The problem at a hidden value; null if there is none.</param>
/// <param name="scale">The problem's unit of λ.</param>
/// <param name="run">The call.</param>
internal sealed class Tracker(Func<double, Station?> stationAt, LambdaScale scale, Run run)
{
    /// <summary>Where a step is split. It is off the middle, since crossings and exceptional points tend to lie at round values.</summary>
    private const double Split = 0.4812;

    /// <summary>The splits after which a step is short enough for the model of an exceptional point, and too short to go on.</summary>
    private const int DetourDepth = 10, MostDepth = 36;

    /// <summary>The hidden steps of one mode between two points past which it is lost in noise.</summary>
    private const int MostSteps = 2000;

    /// <summary>The rounds of refinement that a good prediction needs at most.</summary>
    private const int Rounds = 6;

    /// <summary>The trail of each node to a station.</summary>
    public Trail[] Follow(IEnumerable<Node> nodes, Station to)
    {
        Trail[] trails = [.. nodes.Select(node => new Trail(node))];
        Advance([.. trails], to, depth: 0);
        return trails;
    }

    /// <summary>The node that a guess leads to at a hidden value, if any.</summary>
    public Node? Correct(Estimate guess, double value) =>
        stationAt(value) is { } station && Refine(guess, station, null) is { } pair ? station.NodeOf(pair, scale) : null;

    private void Advance(List<Trail> trails, Station to, int depth)
    {
        var unclear = Step(trails.FindAll(trail => !trail.IsLost), to);
        if (depth >= DetourDepth)
            StepRound(unclear, to);

        unclear.ForEach(trail => trail.IsLost |= depth == MostDepth || trail.Nodes.Count > MostSteps);
        if (unclear.Find(trail => !trail.IsLost)?.End.Value is not { } from)
            return;
        var middle = from + (Split * (to.Value - from));
        if (middle == from || middle == to.Value || stationAt(middle) is not { } hidden)
        {
            unclear.ForEach(trail => trail.IsLost = true);
            return;
        }

        Advance(unclear, hidden, depth + 1);
        Advance(unclear, to, depth + 1);
    }

    /// <summary>Moves the trails whose step is clear, and returns the others.</summary>
    private List<Trail> Step(List<Trail> trails, Station to)
    {
        Node[] starts = [.. trails.Select(trail => trail.End)];
        var ends = Recognize(starts, to);
        var open = Array.FindAll(Indices.Range(starts.Length), i => ends[i] is null);
        foreach (var (i, end) in open.Zip(Land([.. open.Select(i => (starts[i], starts[i].Predicted(to.Value)))], to, Rounds)))
            ends[i] = end;

        Stride[] strides = [.. starts.Zip(ends, (start, end) =>
            new Stride(start, end, to.Value, () => IsCopy(starts, start) || IsCopy(ends, end)))];
        var isUnclear = Array.ConvertAll(strides, stride => stride.To is null);
        for (var i = 0; i < strides.Length; i++)
        {
            for (var j = 0; j < i; j++)
            {
                var (apart, reach) = (starts[i].Lambda - starts[j].Lambda, strides[i].Reach + strides[j].Reach);
                if (Math.Abs(apart.Real) <= reach && Math.Abs(apart.Imaginary) <= reach && !(isUnclear[i] && isUnclear[j])
                    && !strides[i].IsClearOf(strides[j]))
                {
                    isUnclear[i] = isUnclear[j] = true;
                }
            }
        }

        foreach (var (i, trail) in trails.Index())
        {
            // No step is short enough to leave a defective eigenvalue along a tangent.
            trail.IsLost = strides[i].To is null && Array.Exists(starts, start => !start.HasSlope && start.Coincides(starts[i]));
            if (!isUnclear[i])
                trail.Nodes.Add(strides[i].To!);
        }

        return [.. trails.Where((_, i) => isUnclear[i])];
    }

    /// <summary>Takes the modes that meet within the step round their exceptional point, and out of the list.</summary>
    private void StepRound(List<Trail> trails, Station to)
    {
        var meeting = trails.Select(trail => (Trail: trail, Detour: Detour.Of(trail.End, trails.Select(other => other.End), to.Value)))
            .Where(item => item.Detour is not null).ToList();
        var ends = Land([.. meeting.Select(item => (item.Trail.End, item.Detour!.Guess))], to, rounds: null);
        foreach (var ((trail, detour), end) in meeting.Zip(ends))
        {
            if (end is null || !detour!.Explains(end))
                continue;
            if (detour.Meeting(end) is { } point)
                trail.Meetings.Add(point);
            trail.Nodes.Add(end);
            trails.Remove(trail);
        }
    }

    private static bool IsCopy(IReadOnlyList<Node?> nodes, Node? node) =>
        node is not null && nodes.Any(other => other is not null && !ReferenceEquals(other, node) && node.Coincides(other));

    /// <summary>For each node, the known eigenpair that continues it, if any. That spares its correction.</summary>
    private static Node?[] Recognize(Node[] starts, Station to)
    {
        var known = to.Known;
        var places = Pairing.Of(starts.Length, known.Count, (i, j) => Stride.IsSmooth(starts[i], known[j])
            && known.Where(known[j].Coincides).Sum(copy => Math.Pow(starts[i].Overlap(copy), 2)) > Stride.Kept * Stride.Kept
                ? Arc.Of(starts[i], known[j], 0).Miss
                : null);
        return Array.ConvertAll(places, place => place < 0 ? null : known[place]);
    }

    /// <summary>
    /// Corrects guesses. Where several reach one multiple eigenvalue, each gets the copy that suits its slope. A defective one
    /// begins with new null vectors, since the Rayleigh functional of its old ones is noise over noise.
    /// </summary>
    private Node?[] Land((Node Start, Estimate Guess)[] guesses, Station to, int? rounds)
    {
        var (pairs, ends) = (new JudgedPair?[guesses.Length], new Node?[guesses.Length]);
        Workload.For(to.Form, guesses.Length, i => pairs[i] = guesses[i] is ({ HasSlope: true }, var guess)
            ? Refine(guess, to, rounds)
            : Refine(NullVectors.At(to.Form, to.Fitted(guesses[i].Guess), run), to, rounds: null));
        var landed = Array.FindAll(Indices.Range(pairs.Length), i => pairs[i] is not null);
        var groups = to.Places([.. landed.Select(i => pairs[i]!)], scale).ConvertAll(group => group.ConvertAll(k => landed[k]));
        Workload.For(to.Form, groups.Count, g =>
        {
            var (group, members) = (groups[g], groups[g].ConvertAll(i => pairs[i]!));
            var copies = group.Count == 1 || members.Exists(pair => pair.IsDefective)
                ? [.. members.Select(pair => to.NodeOf(pair, scale))]
                : to.Nodes(Eigenspace.Basis(new(to.Form, run), members, members.Count), scale, run);
            var places = Pairing.Of(group.Count, copies.Length, (i, j) => Arc.Of(guesses[group[i]].Start, copies[j], 0).Defect);
            foreach (var (i, place) in group.Zip(places))
                ends[i] = place < 0 ? null : copies[place];
        });
        return ends;
    }

    private JudgedPair? Refine(Estimate guess, Station station, int? rounds)
    {
        if (!Complex.IsFinite(guess.Lambda))
            return null;
        var (refiner, start) = (new Refiner(station.Form, run), station.Fitted(guess));
        return (rounds is { } most ? refiner.Refine(start, most) : refiner.Refine(start)) is { IsConverged: true } pair ? pair : null;
    }
}
