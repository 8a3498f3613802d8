namespace PhyloEpi.Tracks.Model;

internal static class Arrays
{
    /// <summary>An array whose items are made from their indexes.</summary>
    public static T[] Of<T>(int count, Func<int, T> create)
    {
        var items = new T[count];
        for (var index = 0; index < count; index++)
        {
            items[index] = create(index);
        }

        return items;
    }

    /// <summary>So many rows of zeros.</summary>
    public static T[][] Zeros<T>(int rows, int columns) => Of(rows, _ => new T[columns]);
}
