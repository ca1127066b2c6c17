package org.opencv.test.fastbilateral;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

import junit.framework.TestCase;

import org.opencv.core.Core;
import org.opencv.core.CvException;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.MatOfDouble;
import org.opencv.fastbilateral.FastBilateralFilter;
import org.opencv.fastbilateral.Fastbilateral;
import org.opencv.imgproc.Imgproc;

public class FastbilateralTest extends TestCase {
    static {
        System.loadLibrary(Core.NATIVE_LIBRARY_NAME);
    }

    private final Mat noise = new Mat(48, 64, CvType.CV_8UC3);
    private final Mat expected = new Mat();

    @Override
    protected void setUp() {
        Core.randu(noise, 64, 192);
        Imgproc.bilateralFilter(noise, expected, 9, 75, 75);
    }

    public void testFunctionGivesWhatBilateralFilterDoes() {
        Mat result = new Mat();
        Fastbilateral.fastBilateralFilter(noise, result, 9, 75, 75);
        assertTrue(Core.norm(result, expected, Core.NORM_INF) <= 1);
    }

    public void testFilterTakesSettingsAndFrames() {
        FastBilateralFilter filter = Fastbilateral.createFastBilateralFilter(9, 75, 75);
        filter.setMethod(Fastbilateral.FBF_METHOD_EXACT);
        filter.setExactDistances(new MatOfDouble(0, 30));
        assertEquals(Arrays.asList(0.0, 30.0), filter.getExactDistances().toList());

        List<Mat> results = new ArrayList<Mat>();
        filter.filterSequence(Arrays.asList(noise, noise), results, 1);
        assertEquals(2, results.size());
        assertTrue(Core.norm(results.get(1), expected, Core.NORM_INF) <= 1);
    }

    public void testBadArgumentThrows() {
        try {
            Fastbilateral.fastJointBilateralFilter(noise.row(0), noise, new Mat(), 9, 75, 75);
            fail("A guide of another size was accepted.");
        } catch (CvException error) {
            assertTrue(error.getMessage(), error.getMessage().contains("size"));
        }
    }
}
