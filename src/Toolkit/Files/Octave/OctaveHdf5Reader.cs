using PureHDF;

namespace Twopar.Files;

/// <summary>Reads the variables of Octave's -hdf5: each is a group of a "type" and a "value".</summary>
internal sealed class OctaveHdf5Reader(Hdf5File file, Contents contents)
{
    public void Read(IH5Object item, string name, int depth, string? field = null)
    {
        contents.Budget.Visit(depth);
        var group = (IH5Group)item;
        var type = group.Dataset("type") is { Type.Size: < 256, Space.Rank: 0 } text
            ? text.Read<string>().TrimEnd('\0')
            : throw new InvalidDataException();
        if (item.AttributeExists("OCTAVE_EMPTY_MATRIX"))
            contents.Skip(Contents.FieldName(name, field), "empty");
        else if (type == "cell")
            ReadItems(group.Group("value"), name, field, depth);
        else if (type is "struct" or "scalar struct")
            ReadFields(group.Group("value"), name, type == "struct", depth);
        else if (type.StartsWith("sparse ", StringComparison.Ordinal) && group.Group("value") is var parts)
            contents.Add(name, file.ReadSparse(parts, Values.Index(file.ReadValues(parts.Dataset("nr")).Real[0]), "cidx", "ridx"));
        else if (type is "range" or "double_range")
            ReadRange(group.Dataset("value"), name);
        else if (type == "bool" || type.EndsWith("matrix", StringComparison.Ordinal) || type.EndsWith("scalar", StringComparison.Ordinal))
            file.AddDense(contents, name, group.Dataset("value"));
        else
            contents.Skip(name, OctaveValues.Describe(type));
    }

    private void ReadRange(IH5Dataset value, string name)
    {
        var range = value is { Type.Size: 3 * sizeof(double), Space.Rank: 0 } ? value.Read<Range>() : throw new InvalidDataException();
        OctaveValues.AddRange(contents, name, range.Base, range.Limit, range.Increment);
    }

    /// <summary>In an array of structs, each field is a cell with an item for each element.</summary>
    private void ReadFields(IH5Group fields, string name, bool isArray, int depth)
    {
        foreach (var field in fields.Children())
            Read(field, isArray ? name : Contents.FieldName(name, field.Name), depth + 1, isArray ? field.Name : null);
    }

    /// <summary>The items are called _0, _1, with as many digits as the last needs.</summary>
    private void ReadItems(IH5Group cell, string name, string? field, int depth)
    {
        var items = cell.Children()
            .Where(child => child.Name.StartsWith('_'))
            .OrderBy(child => child.Name.Length)
            .ThenBy(child => child.Name, StringComparer.Ordinal)
            .ToList();
        foreach (var (index, item) in items.Index())
            Read(item, Contents.FieldName(Contents.ItemName(name, index, items.Count), field), depth + 1);
    }

    private readonly record struct Range(double Base, double Limit, double Increment);
}
