namespace Twopar.Files;

/// <summary>Reads the variables of a MAT file of version 7.3: HDF5 objects whose attribute MATLAB_class says what they are.</summary>
internal sealed class Mat73Reader(Contents contents)
{
    public const string ClassAttribute = "MATLAB_class";

    private static readonly string[] Numeric =
        ["double", "single", "logical", "int8", "uint8", "int16", "uint16", "int32", "uint32", "int64", "uint64"];

    public void Read(Func<Hdf5Object> open, string name, int depth)
    {
        contents.Budget.Visit(depth);
        Hdf5Reader.ReadOrSkip(contents, name, () => ReadValue(open(), name, depth));
    }

    private void ReadValue(Hdf5Object item, string name, int depth)
    {
        var kind = item.Attribute(ClassAttribute)?.Text;
        if (kind is null)
            contents.Skip(name, "without a class in a MAT file, so nothing tells rows from columns");
        else if (item.Attribute("MATLAB_empty") is not null)
            contents.Skip(name, "empty");
        else if (item.IsGroup && Numeric.Contains(kind) && item.Attribute("MATLAB_sparse") is { } rows)
            contents.Add(name, Hdf5Reader.ReadSparse(item, rows.Number, "jc", "ir"));
        else if (item.IsDataset && Numeric.Contains(kind))
            new Hdf5Dataset(item).AddTo(contents, name, byRows: false);
        else if (item.IsDataset && kind == "cell")
            ReadItems(item, name, null, depth);
        else if (item.IsGroup && kind == "struct")
            ReadFields(item, name, depth);
        else
            contents.Skip(name, kind == "char" ? "text" : kind == "function_handle" ? "a function handle" : "an object");
    }

    /// <summary>In an array of structs, each field is a dataset of references without a class.</summary>
    private void ReadFields(Hdf5Object fields, string name, int depth)
    {
        foreach (var field in fields.Names)
        {
            var fieldName = Contents.FieldName(name, field);
            Hdf5Reader.ReadOrSkip(contents, fieldName, () =>
            {
                var item = fields[field];
                if (item.IsDataset && item.Attribute(ClassAttribute) is null && new Hdf5Dataset(item).Type.IsReference)
                    ReadItems(item, name, field, depth);
                else
                    Read(() => item, fieldName, depth + 1);
            });
        }
    }

    private void ReadItems(Hdf5Object cell, string name, string? field, int depth)
    {
        var addresses = new Hdf5Dataset(cell).ReadReferences();
        foreach (var (index, address) in addresses.Index())
            Read(() => cell.File.ObjectAt(address), Contents.FieldName(Contents.ItemName(name, index, addresses.Length), field), depth + 1);
    }
}
