namespace Twopar.Files;

/// <summary>Reads the variables of Octave's -hdf5: each is a group of a "type" and a "value".</summary>
internal sealed class OctaveHdf5Reader(Contents contents)
{
    public void Read(Func<Hdf5Object> open, string name, int depth, string? field = null)
    {
        contents.Budget.Visit(depth);
        Hdf5Reader.ReadOrSkip(contents, Contents.FieldName(name, field), () => ReadValue(open(), name, depth, field));
    }

    private void ReadValue(Hdf5Object group, string name, int depth, string? field)
    {
        var type = new Hdf5Dataset(group["type"]).ReadText();
        if (group.Attribute("OCTAVE_EMPTY_MATRIX") is not null)
            contents.Skip(Contents.FieldName(name, field), "empty");
        else if (type == "cell")
            ReadItems(group["value"], name, field, depth);
        else if (type is "struct" or "scalar struct")
            ReadFields(group["value"], name, type == "struct", depth);
        else if (type.StartsWith("sparse ", StringComparison.Ordinal) && group["value"] is var parts)
            contents.Add(name, Hdf5Reader.ReadSparse(parts, new Hdf5Dataset(parts["nr"]).ReadNumber(), "cidx", "ridx"));
        else if (type is "range" or "double_range" && new Hdf5Dataset(group["value"]) is var range)
            OctaveValues.AddRange(contents, name, range.ReadNumber("base"), range.ReadNumber("limit"), range.ReadNumber("increment"));
        else if (type == "bool" || type.EndsWith("matrix", StringComparison.Ordinal) || type.EndsWith("scalar", StringComparison.Ordinal))
            new Hdf5Dataset(group["value"]).AddTo(contents, name, byRows: false);
        else
            contents.Skip(name, OctaveValues.Describe(type));
    }

    /// <summary>In an array of structs, each field is a cell with an item for each element.</summary>
    private void ReadFields(Hdf5Object fields, string name, bool isArray, int depth)
    {
        foreach (var field in fields.Names)
            Read(() => fields[field], isArray ? name : Contents.FieldName(name, field), depth + 1, isArray ? field : null);
    }

    /// <summary>The items are called _0, _1, with as many digits as the last needs.</summary>
    private void ReadItems(Hdf5Object cell, string name, string? field, int depth)
    {
        var items = cell.Names.Where(item => item.StartsWith('_')).OrderBy(item => item.Length).ToList();
        foreach (var (index, item) in items.Index())
            Read(() => cell[item], Contents.FieldName(Contents.ItemName(name, index, items.Count), field), depth + 1);
    }
}
