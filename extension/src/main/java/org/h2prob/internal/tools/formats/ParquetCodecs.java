package org.h2prob.internal.tools.formats;

import com.github.luben.zstd.Zstd;
import io.airlift.compress.lz4.Lz4Decompressor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.xerial.snappy.Snappy;

/** Unpacks the pages of a Parquet file. The library's own way to do so needs all of Hadoop. */
final class ParquetCodecs implements CompressionCodecFactory {
    /** Unpacks a page to its known size. */
    private interface Codec extends BytesInputDecompressor {
        byte[] unpack(byte[] packed, int size) throws IOException;

        @Override
        default BytesInput decompress(BytesInput bytes, int size) throws IOException {
            try (InputStream in = bytes.toInputStream()) {
                byte[] page = unpack(in.readAllBytes(), size);
                if (page.length != size) {
                    throw new IOException("a page has the wrong size");
                }
                return BytesInput.from(page);
            }
        }

        @Override
        default void decompress(ByteBuffer input, int packedSize, ByteBuffer output, int size) throws IOException {
            byte[] packed = new byte[packedSize];
            input.get(packed);
            output.put(unpack(packed, size));
        }

        @Override
        default void release() {}
    }

    @Override
    public BytesInputDecompressor getDecompressor(CompressionCodecName name) {
        Codec codec =
                switch (name) {
                    case UNCOMPRESSED -> (packed, size) -> packed;
                    case SNAPPY -> (packed, size) -> Snappy.uncompress(packed);
                    case ZSTD -> Zstd::decompress;
                    case GZIP -> ParquetCodecs::gunzip;
                    case LZ4_RAW -> ParquetCodecs::lz4;
                    case LZ4, LZO, BROTLI ->
                        throw new UnsupportedOperationException(
                                "it is compressed with " + name + "; write it with snappy, zstd or gzip");
                };
        return codec;
    }

    private static byte[] gunzip(byte[] packed, int size) throws IOException {
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed))) {
            return in.readNBytes(size);
        }
    }

    private static byte[] lz4(byte[] packed, int size) {
        byte[] page = new byte[size];
        return Arrays.copyOf(page, new Lz4Decompressor().decompress(packed, 0, packed.length, page, 0, size));
    }

    @Override
    public BytesInputCompressor getCompressor(CompressionCodecName name) {
        throw new UnsupportedOperationException("files are only read");
    }

    @Override
    public void release() {}
}
