using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace UnitMf.ML.Numerics;

/// <summary>
/// The eigenvalues and eigenvectors of a symmetric matrix: Householder reflections make it tridiagonal, and shifted QL
/// steps then make it diagonal. MathNet's managed solver does the same in scalars, and each sweep needs three.
/// </summary>
/// <remarks>All work on whole columns is in vectors. No sum crosses lanes, so their width changes no bit.</remarks>
internal sealed class EigenSolver
{
    /// <summary>An entry beside the diagonal counts as 0 below this share of the matrix's size.</summary>
    private const double Precision = 1.0 / (1L << 53);

    private readonly int _size, _stride;

    /// <summary>Columns padded with zeros: first the matrix's, and in the end the eigenvectors.</summary>
    private readonly double[] _columns;

    /// <summary>The tridiagonal matrix. Entry k of the second lies between entries k and k + 1 of the first.</summary>
    private readonly double[] _diagonal, _beside;

    /// <param name="entries">The matrix, column by column.</param>
    /// <param name="size">Its rows.</param>
    public EigenSolver(ReadOnlySpan<double> entries, int size)
    {
        (_size, _stride) = (size, Pad(size));
        (_columns, _diagonal, _beside) = (new double[size * _stride], new double[size], new double[size]);
        for (int column = 0; column < size; column++)
        {
            entries.Slice(column * size, size).CopyTo(Column(column));
        }

        Tridiagonalise();
        MultiplyReflections();
        Diagonalise();
    }

    /// <summary>The eigenvalues, in no order.</summary>
    public double[] Values => _diagonal;

    /// <summary>The eigenvector of one of the <see cref="Values"/>, of length 1.</summary>
    public ReadOnlySpan<double> VectorOf(int value) => Column(value)[.._size];

    private static int Pad(int length) => (length + Vector<double>.Count - 1) & -Vector<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Vector<double>> Vectors(Span<double> padded) =>
        MemoryMarshal.Cast<double, Vector<double>>(padded);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddScaled(Span<double> target, double scale, Span<double> source)
    {
        Span<Vector<double>> sources = Vectors(source), targets = Vectors(target)[..sources.Length];
        var scales = new Vector<double>(scale);
        for (int k = 0; k < sources.Length; k++)
        {
            targets[k] = Vector.MultiplyAddEstimate(sources[k], scales, targets[k]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Column(int column) => _columns.AsSpan(column * _stride, _stride);

    /// <summary>Sets the product to the first columns, as many as the count, times a vector.</summary>
    [MethodImpl(Hot.Loop)]
    private void Multiply(ReadOnlySpan<double> vector, int count, Span<double> product)
    {
        product.Clear();
        for (int column = 0; column < count; column++)
        {
            AddScaled(product, vector[column], Column(column)[..product.Length]);
        }
    }

    /// <summary>
    /// From the last column back, reflects all that stands above the diagonal onto the entry next to it. The column
    /// then keeps the u of its reflection I − u uᵀ.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private void Tridiagonalise()
    {
        double[] scratch = new double[_stride];
        for (int last = _size - 1; last > 0; last--)
        {
            _diagonal[last] = Column(last)[last];
            Column(last)[last..].Clear();
            Span<double> normal = Column(last)[..Pad(last)], change = scratch.AsSpan(0, normal.Length);
            double squares = 0, along = 0;
            foreach (double entry in normal)
            {
                squares += entry * entry;
            }

            if (squares < 1e-280)
            {
                normal.Clear();
                continue;
            }

            // Of the two reflections, this is the one whose normal is no small difference.
            double next = normal[last - 1], image = next > 0 ? -Math.Sqrt(squares) : Math.Sqrt(squares);
            double scale = 1 / Math.Sqrt(squares - (next * image));
            (_beside[last - 1], normal[last - 1]) = (image, next - image);
            foreach (ref double entry in normal)
            {
                entry *= scale;
            }

            // Reflecting both sides of A takes u qᵀ + q uᵀ from it, where q = A u − (uᵀ A u / 2) u.
            Multiply(normal, last, change);
            for (int row = 0; row < last; row++)
            {
                along += normal[row] * change[row];
            }

            AddScaled(change, -along / 2, normal);
            for (int column = 0; column < last; column++)
            {
                AddScaled(Column(column), -change[column], normal);
                AddScaled(Column(column), -normal[column], change);
            }
        }

        _diagonal[0] = _columns[0];
    }

    /// <summary>Replaces the reflections by their product, whose columns are the tridiagonal matrix's basis.</summary>
    [MethodImpl(Hot.Loop)]
    private void MultiplyReflections()
    {
        // The product is built as its transpose, which grows by one row and one column for each reflection.
        double[] scratch = new double[_stride];
        for (int count = 0; count < _size; count++)
        {
            Span<double> normal = Column(count), image = scratch.AsSpan(0, Pad(count));
            Multiply(normal, count, image);
            for (int column = 0; column < count; column++)
            {
                AddScaled(Column(column), -normal[column], image);
            }

            normal.Clear();
            normal[count] = 1;
        }

        for (int row = 1; row < _size; row++)
        {
            for (int column = 0; column < row; column++)
            {
                (Column(column)[row], Column(row)[column]) = (Column(row)[column], Column(column)[row]);
            }
        }
    }

    /// <summary>Splits off one eigenvalue after another at the top of the tridiagonal matrix.</summary>
    [MethodImpl(Hot.Loop)]
    private void Diagonalise()
    {
        double shifted = 0, norm = 0;
        for (int first = 0; first < _size; first++)
        {
            norm = Math.Max(norm, Math.Abs(_diagonal[first]) + Math.Abs(_beside[first]));
            int last = first;
            while (Math.Abs(_beside[last]) > Precision * norm)
            {
                last++;
            }

            while (Math.Abs(_beside[first]) > Precision * norm)
            {
                // Wilkinson's shift: the eigenvalue of the top two rows that is nearer to the first entry.
                double half = (_diagonal[first + 1] - _diagonal[first]) / (2 * _beside[first]);
                double shift = _diagonal[first] - (_beside[first] / (half + Math.CopySign(Length(half, 1), half)));
                foreach (ref double entry in _diagonal.AsSpan(first))
                {
                    entry -= shift;
                }

                shifted += shift;
                Step(first, last);
            }

            _diagonal[first] += shifted;
        }
    }

    /// <summary>Factors some rows of the tridiagonal matrix into Q L by rotations, and replaces them by L Q.</summary>
    [MethodImpl(Hot.Loop)]
    private void Step(int first, int last)
    {
        double pivot = _diagonal[last], cosine = 1, sine = 0;
        for (int row = last - 1; row >= first; row--)
        {
            double beside = cosine * _beside[row], below = cosine * pivot, length = Length(pivot, _beside[row]);
            _beside[row + 1] = sine * length;
            (cosine, sine) = (pivot / length, _beside[row] / length);
            pivot = (cosine * _diagonal[row]) - (sine * beside);
            _diagonal[row + 1] = below + (sine * ((cosine * beside) + (sine * _diagonal[row])));

            Span<Vector<double>> left = Vectors(Column(row)), right = Vectors(Column(row + 1))[..left.Length];
            (Vector<double> cosines, Vector<double> sines) = (new(cosine), new(sine));
            for (int k = 0; k < left.Length; k++)
            {
                (Vector<double> one, Vector<double> other) = (left[k], right[k]);
                left[k] = Vector.MultiplyAddEstimate(one, cosines, other * -sines);
                right[k] = Vector.MultiplyAddEstimate(one, sines, other * cosines);
            }
        }

        (_diagonal[first], _beside[first]) = (cosine * pivot, sine * pivot);
    }

    /// <summary>√(x² + y²). The runtime's own is slow, and needed only where a square is out of range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Length(double x, double y) =>
        Math.Sqrt((x * x) + (y * y)) is > 1e-150 and < 1e150 and double length ? length : double.Hypot(x, y);
}
