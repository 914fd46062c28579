using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using static System.Numerics.Vector;
using Doubles = System.Numerics.Vector<double>;

namespace UnitMf.ML.Numerics;

/// <summary>
/// Products of small dense matrices, in vectors and on the calling thread. MathNet's are scalar, and start threads of
/// their own whatever the caller's limit.
/// </summary>
/// <remarks>No sum crosses lanes, so the width of a vector changes no bit.</remarks>
internal static unsafe class Products
{
    /// <summary>left × right.</summary>
    public static Matrix<double> Times(this Matrix<double> left, Matrix<double> right) => CreateMatrix.Dense(
        left.RowCount,
        right.ColumnCount,
        Multiply(left, right.Entries(), right.ColumnCount, rowStride: 1, columnStride: right.RowCount));

    /// <summary>left × rightᵀ.</summary>
    public static Matrix<double> TimesTranspose(this Matrix<double> left, Matrix<double> right) => CreateMatrix.Dense(
        left.RowCount,
        right.RowCount,
        Multiply(left, right.Entries(), right.RowCount, rowStride: right.RowCount, columnStride: 1));

    /// <summary>The matrix times a column.</summary>
    public static Vector<double> Times(this Matrix<double> left, Vector<double> right) =>
        CreateVector.Dense(Multiply(left, right.ToArray(), columns: 1, rowStride: 1, columnStride: 0));

    /// <summary>The entries, column by column, without a copy if the matrix holds them so.</summary>
    public static double[] Entries(this Matrix<double> matrix) =>
        matrix.AsColumnMajorArray() ?? matrix.ToColumnMajorArray();

    /// <summary>The product's entries. The strides are the distances between the right factor's.</summary>
    [MethodImpl(Hot.Loop)]
    private static double[] Multiply(
        Matrix<double> left, double[] right, int columns, nint rowStride, nint columnStride)
    {
        (int rows, int depth, int lanes) = (left.RowCount, left.ColumnCount, Doubles.Count);
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.Length, depth * columns);
        if (rows < lanes)
        {
            double[] tall = Multiply(left.Resize(lanes, depth), right, columns, rowStride, columnStride);
            return CreateMatrix.Dense(lanes, columns, tall).Resize(rows, columns).Entries();
        }

        double[] product = GC.AllocateUninitializedArray<double>(rows * columns);
        fixed (double* lefts = left.Entries(), rights = right, targets = product)
        {
            // A tile of two vectors by four columns stays in registers. At the edges its parts overlap.
            for (nint column = 0; column < columns; column += 4)
            {
                nint last = Math.Min(3, columns - 1 - column), second = Math.Min(1, last), third = Math.Min(2, last);
                (nint toSecond, nint toThird, nint toLast) =
                    (second * columnStride, third * columnStride, last * columnStride);
                for (nint row = 0; row < rows; row += 2 * lanes)
                {
                    nint top = Math.Min(row, rows - lanes), below = Math.Min(lanes, rows - lanes - top);
                    Pair a = default, b = default, c = default, d = default;
                    double* factors = rights + (column * columnStride), source = lefts + top;
                    for (int k = 0; k < depth; k++, factors += rowStride, source += rows)
                    {
                        (Doubles upper, Doubles lower) = (Load(source), Load(source + below));
                        a.Add(upper, lower, new(factors[0]));
                        b.Add(upper, lower, new(factors[toSecond]));
                        c.Add(upper, lower, new(factors[toThird]));
                        d.Add(upper, lower, new(factors[toLast]));
                    }

                    double* target = targets + (column * rows) + top;
                    a.Store(target, below);
                    b.Store(target + (second * rows), below);
                    c.Store(target + (third * rows), below);
                    d.Store(target + (last * rows), below);
                }
            }
        }

        return product;
    }

    /// <summary>Two vectors of one column of the product.</summary>
    private struct Pair
    {
        private Doubles _upper, _lower;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Doubles upper, Doubles lower, Doubles factor)
        {
            _upper = MultiplyAddEstimate(upper, factor, _upper);
            _lower = MultiplyAddEstimate(lower, factor, _lower);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(double* target, nint below)
        {
            _upper.Store(target);
            _lower.Store(target + below);
        }
    }
}
