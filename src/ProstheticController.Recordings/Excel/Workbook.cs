using System.Text;
using ExcelDataReader;

namespace ProstheticController.Recordings.Excel;

/// <summary>Turns an Excel workbook's sheet of samples into CSV, row for row, so that it is read as any other table is.</summary>
internal static class Workbook
{
    /// <summary>A sheet with fewer numbers is a cover or a summary, and nobody misses it.</summary>
    private const int LeastNumbers = 100;

    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <exception cref="InputException">It is an archive that is past a limit.</exception>
    public static bool Begins(InputFile file) =>
        IsXls(file.Head()) || Archive.Holds(file, entry => entry.FullName is "xl/workbook.xml" or "xl/workbook.bin");

    /// <summary>Takes the sheet with the most numbers. The result has the workbook's name.</summary>
    /// <exception cref="InputException">It is damaged, locked or too large.</exception>
    public static InputFile ToCsv(InputFile file, Action<string> note)
    {
        // The library holds all but the sheets in memory.
        if (
            Archive.Holds(file, entry =>
                entry.Length > Limits.RecordBytes
                && !entry.FullName.StartsWith("xl/worksheets/", StringComparison.Ordinal)
            )
        )
        {
            throw new InputException(
                $"{file.Name}: has too much text or formatting to be read",
                "save its samples as CSV"
            );
        }

        FileStream csv = Disk.CreateScratch();
        try
        {
            RequireUsualSectors(file.Head());
            using Stream stream = file.Open();
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(stream);
            Sheet[] sheets = [.. Survey(reader, file)];
            Sheet chosen = sheets.MaxBy(sheet => (sheet.Numbers, sheet.Cells))!;
            if (sheets.Count(sheet => sheet.Numbers >= LeastNumbers) > 1)
            {
                note(
                    $"{file.Name}: has several sheets of numbers, and only the largest, number {Array.IndexOf(sheets, chosen) + 1}, is read; save another by itself to read that"
                );
            }

            reader.Reset();
            for (int at = 0; sheets[at] != chosen; at++)
            {
                reader.NextResult();
            }

            using var text = new StreamWriter(csv, leaveOpen: true) { NewLine = "\n" };
            chosen.Write(reader, text);
        }
        catch (Exception error)
        {
            // The library throws plain exceptions for a damaged file.
            csv.Dispose();
            file.Cancel.ThrowIfCancellationRequested();
            throw error as InputException
                ?? new InputException(
                    $"{file.Name}: is no Excel workbook that can be read, or is damaged or has a password",
                    "save it again as xlsx or CSV",
                    error
                );
        }

        return new(file.Name, csv, file.Cancel);
    }

    private static bool IsXls(byte[] head) => head is [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>The library allocates sectors of whatever size the header gives. The format allows 2^9 or 2^12 bytes, and 2^6 for small ones.</summary>
    private static void RequireUsualSectors(byte[] head)
    {
        const int SizesAt = 30;
        if (IsXls(head) && head.AsSpan(Math.Min(SizesAt, head.Length)) is not [9 or 12, 0, 6, 0, ..])
        {
            throw new InvalidDataException();
        }
    }

    private static IEnumerable<Sheet> Survey(IExcelDataReader reader, InputFile file)
    {
        long cells = 0;
        do
        {
            cells += (long)reader.RowCount * Math.Max(1, reader.FieldCount);
            Limits.Require(reader.FieldCount, Limits.Columns, file.Name, "columns");
            Limits.Require(cells, Limits.TrialValues, file.Name, "cells");
            yield return new(reader, file.Cancel);
        } while (reader.NextResult());
    }
}
