using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace PhyloEpi.Tracks.Formats.Text;

/// <summary>Reads the sheets of an Excel workbook as small tables.</summary>
internal static class Workbook
{
    private const uint ZipMagic = 0x04034B50;
    private const uint OldExcelMagic = 0xE011CFD0;

    /// <summary>Rows times columns up to each sheet's last cell. Every one of them is visited.</summary>
    private const int MaxArea = 20_000_000;

    public static bool Recognises(string path) => InputFile.Magic(path) is ZipMagic or OldExcelMagic;

    public static List<SmallTable> Read(string path)
    {
        // The library asks for a Windows code page even where the workbook does not use one.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            if (UnpackedBytes(path) > SmallTable.MaxBytes)
            {
                throw TooLarge(path, $"{SmallTable.MaxBytes >> 20} MiB when unpacked");
            }

            using var file = InputFile.Open(path);
            using var workbook = ExcelReaderFactory.CreateReader(file);
            return ReadSheets(path, workbook);
        }
        catch (Exception failure) when (failure is not InputException)
        {
            // The library reports damage with exceptions of many types.
            throw InputException.In(path, "this cannot be read as an Excel workbook. Save it again, as xlsx or CSV.");
        }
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

    private static List<SmallTable> ReadSheets(string path, IExcelDataReader workbook)
    {
        var sheets = new List<SmallTable>();
        var area = 0L;
        do
        {
            area += (long)workbook.RowCount * Math.Max(1, workbook.FieldCount);
            if (area > MaxArea)
            {
                throw TooLarge(path, $"{MaxArea:N0} cells, counting the empty ones");
            }

            sheets.Add(ReadSheet(path, workbook));
        }
        while (workbook.NextResult());
        return sheets;
    }

    private static SmallTable ReadSheet(string path, IExcelDataReader sheet)
    {
        var table = new SmallTable(path);
        var cells = new string[sheet.FieldCount];
        for (var line = 1; sheet.Read(); line++)
        {
            for (var column = 0; column < cells.Length; column++)
            {
                cells[column] = Convert.ToString(sheet.GetValue(column), CultureInfo.InvariantCulture) ?? "";
            }

            table.Add(line, cells);
        }

        return table;
    }

    private static InputException TooLarge(string path, string limit) =>
        InputException.In(path, $"the workbook has more than the limit of {limit}. Save the one sheet as CSV.");
}
