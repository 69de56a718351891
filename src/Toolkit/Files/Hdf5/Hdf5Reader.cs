namespace Twopar.Files;

/// <summary>Reads the variables of an HDF5 file: those that MATLAB or Octave marked by their rules, and all others as h5py does.</summary>
internal sealed class Hdf5Reader(Contents contents, bool isMatFile)
{
    /// <summary>The groups above the object that is being read. A link may lead back to one of them.</summary>
    private readonly HashSet<Hdf5Object> ancestors = [];
    private bool hasPlainMatrix;

    public static void Read(Source source, long origin, Contents contents)
    {
        var reader = new Hdf5Reader(contents, isMatFile: source.Head.AsSpan().StartsWith("MATLAB"u8));
        try
        {
            reader.ReadMembers(new Hdf5File(source.OpenSeekable(), origin, contents.Budget).Root, null);
        }
        catch (UnreadFeatureException unread)
        {
            throw new TwoparException($"It is {unread.Reason}.", unread);
        }

        if (reader.hasPlainMatrix)
            contents.Remark("Read its arrays row by row, as h5py writes them. Those of Fortran, Julia or h5write come out transposed.");
    }

    /// <summary>Reads a variable, or skips it if it is stored in a way that is not read.</summary>
    public static void ReadOrSkip(Contents contents, string name, Action read)
    {
        try
        {
            read();
        }
        catch (UnreadFeatureException unread)
        {
            contents.Skip(name, unread.Reason);
        }
    }

    /// <summary>A matrix in compressed columns. Without entries, a group may lack the datasets for them.</summary>
    public static Coefficient ReadSparse(Hdf5Object group, double rows, string startsName, string rowsName)
    {
        var budget = group.File.Budget;
        var starts = Part(startsName).ToIndices(budget);
        var (indices, values) = starts is [] or [.., 0] ? ([], new Values([])) : (Part(rowsName).ToIndices(budget), Part("data"));
        return Triplets.FromColumns(Values.Index(rows), Math.Max(0, starts.Length - 1), starts, indices, values, budget);

        Values Part(string name) => new Hdf5Dataset(group[name]).ReadValues();
    }

    /// <summary>MATLAB keeps the items of its cells and the data of its objects under names such as #refs#.</summary>
    private void ReadMembers(Hdf5Object group, string? groupName)
    {
        var members = group.Names.Where(member => member is not ['#', .., '#']);
        ancestors.Add(group);
        foreach (var member in members)
        {
            var name = groupName is null ? member : Contents.FieldName(groupName, member);
            contents.Budget.Visit(ancestors.Count - 1);
            ReadOrSkip(contents, name, () => Read(group[member], name));
        }

        ancestors.Remove(group);
    }

    private void Read(Hdf5Object item, string name)
    {
        if (item.Attribute("OCTAVE_NEW_FORMAT") is not null)
            new OctaveHdf5Reader(contents).Read(() => item, name, 0);
        else if (isMatFile || item.Attribute(Mat73Reader.ClassAttribute) is not null)
            new Mat73Reader(contents).Read(() => item, name, 0);
        else if (ancestors.Contains(item))
            contents.Skip(name, "a link to a group above it");
        else if (item.IsGroup)
            ReadMembers(item, name);
        else if (item.IsDataset)
            ReadPlain(new Hdf5Dataset(item), name);
    }

    private void ReadPlain(Hdf5Dataset dataset, string name)
    {
        dataset.AddTo(contents, name, byRows: true);
        hasPlainMatrix |= dataset.Shape.Length > 1 && contents.Variables[^1].Matrix is not null;
    }
}
