using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace PhyloEpi.Tracks.Formats.Text;

/// <summary>Reads the sheets of an Excel workbook as rows of text.</summary>
internal static class Workbook
{
    private const uint ZipMagic = 0x04034B50;
    private const uint OldExcelMagic = 0xE011CFD0;

    /// <summary>Rows times columns up to each sheet's last cell. Every one of them is visited.</summary>
    private const int MaxArea = 20_000_000;

    public static bool Recognises(string path) => InputFile.Magic(path) is ZipMagic or OldExcelMagic;

    /// <summary>A sheet's rows can be read only until the next sheet is asked for.</summary>
    public static IEnumerable<IEnumerable<TextRow>> Sheets(string path)
    {
        if (Guarded(path, () => UnpackedBytes(path)) > SmallTable.MaxBytes)
        {
            throw TooLarge(path, $"{SmallTable.MaxBytes >> 20} MiB when unpacked");
        }

        // The library asks for a Windows code page even where the workbook does not use one.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var file = InputFile.Open(path);
        using var workbook = Guarded(path, () => ExcelReaderFactory.CreateReader(file));
        var area = 0L;
        do
        {
            area += (long)workbook.RowCount * Math.Max(1, workbook.FieldCount);
            if (area > MaxArea)
            {
                throw TooLarge(path, $"{MaxArea:N0} cells, counting the empty ones");
            }

            yield return Rows(path, workbook);
        }
        while (Guarded(path, workbook.NextResult));
    }

    private static long UnpackedBytes(string path)
    {
        using var file = InputFile.Open(path);
        if (InputFile.Magic(path) != ZipMagic)
        {
            return file.Length;
        }

        using var archive = new ZipArchive(file);
        return archive.Entries.Sum(entry => entry.Length);
    }

    private static IEnumerable<TextRow> Rows(string path, IExcelDataReader sheet)
    {
        var cells = new string[sheet.FieldCount];
        var letters = 0L;
        bool ReadCells()
        {
            var hasRow = sheet.Read();
            for (var column = 0; hasRow && column < cells.Length; column++)
            {
                // Many cells can share one long text, so the file's size does not bound theirs.
                var text = Convert.ToString(sheet.GetValue(column), CultureInfo.InvariantCulture) ?? "";
                letters += text.Length;
                if (letters > SmallTable.MaxBytes)
                {
                    throw TooLarge(path, $"{SmallTable.MaxBytes >> 20} MiB of text in a sheet");
                }

                cells[column] = text.Trim();
            }

            return hasRow;
        }

        for (var line = 1; Guarded(path, ReadCells); line++)
        {
            yield return TextRow.WithoutTrailingBlanks(line, cells);
        }
    }

    /// <summary>The library reports damage with exceptions of many types.</summary>
    private static T Guarded<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is not InputException)
        {
            throw InputException.In(path, "this cannot be read as an Excel workbook. Save it again, as xlsx or CSV.");
        }
    }

    private static InputException TooLarge(string path, string limit) =>
        InputException.In(path, $"the workbook has more than the limit of {limit}. Save the one sheet as CSV.");
}
