// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "range/fits/normal_equations.hpp"

#include "support/interruption.hpp"

#include <opencv2/core/hal/hal.hpp>

#include <numeric>

namespace cv::ximgproc::fbf {

namespace {

using Values = std::vector<double>;

constexpr double kViolation = 1e-10;

// Solves in place for each column of `sides`. Reads the lower triangle of the matrix, and spoils it.
bool solveSymmetric(Mat_<double>& matrix, double* sides, int columns)
{
    checkInterruption();
    return hal::Cholesky64f(matrix[0], matrix.step, matrix.rows, sides, columns * sizeof(double),
                            columns);
}

double dot(const double* row, const Values& values)
{
    return std::inner_product(values.begin(), values.end(), row, 0.0);
}

// Moves an unconstrained minimum onto its constraints, by Lawson and Hanson's active-set method on
// the dual problem: the worst violation joins the set, and a multiplier that reaches zero leaves it.
class ActiveSet
{
public:
    ActiveSet(const Constraints& constraints, const Mat_<double>& inverseGram,
              const Values& minimum)
        : constraints_(constraints), inverseGram_(inverseGram), minimum_(minimum)
    {
    }

    bool solve(Values& solution)
    {
        for (int row = 0; row < constraints_.equalities; ++row)
            add(row);
        for (size_t round = 0; round < 40 * minimum_.size(); ++round)
        {
            if (!settle())
                return false;
            solution = minimum_;
            for (const Member& member : members_)
                for (size_t k = 0; k < solution.size(); ++k)
                    solution[k] += member.multiplier * member.direction[k];
            const int row = mostViolated(solution);
            if (row < 0)
                return true;
            const auto isRow = [&](const Member& member) { return member.row == row; };
            if (std::any_of(members_.begin(), members_.end(), isRow))
                return false;
            add(row);
        }
        return false;
    }

private:
    struct Member
    {
        int row = 0;
        double multiplier = 0;
        Values direction; // in which the multiplier moves the solution
        Values couplings; // with the members up to this one
    };

    double shortfall(int row, const Values& solution) const
    {
        return constraints_.bounds[row] - dot(constraints_.rows[row], solution);
    }

    int mostViolated(const Values& solution) const
    {
        int worst = -1;
        double largest = kViolation;
        for (int row = 0; row < constraints_.rows.rows; ++row)
        {
            const double missed = shortfall(row, solution);
            const double violation = row < constraints_.equalities ? std::abs(missed) : missed;
            if (violation > largest)
            {
                worst = row;
                largest = violation;
            }
        }
        return worst;
    }

    void add(int row)
    {
        const Values normal(constraints_.rows[row], constraints_.rows[row] + minimum_.size());
        Member& added = members_.emplace_back();
        added.row = row;
        for (int k = 0; k < inverseGram_.rows; ++k)
            added.direction.push_back(dot(inverseGram_[k], normal));
        for (const Member& member : members_)
            added.couplings.push_back(dot(constraints_.rows[member.row], added.direction));
    }

    void remove(int index)
    {
        members_.erase(members_.begin() + index);
        for (size_t i = index; i < members_.size(); ++i)
            members_[i].couplings.erase(members_[i].couplings.begin() + index);
    }

    // The multipliers that would meet all members exactly.
    bool solveMembers(Values& multipliers) const
    {
        const int count = static_cast<int>(members_.size());
        Mat_<double> matrix(count, count);
        multipliers.clear();
        for (int i = 0; i < count; ++i)
        {
            std::copy(members_[i].couplings.begin(), members_[i].couplings.end(), matrix[i]);
            matrix(i, i) *= 1 + 1e-12; // a new member may depend on the others
            multipliers.push_back(shortfall(members_[i].row, minimum_));
        }
        return count == 0 || solveSymmetric(matrix, multipliers.data(), 1);
    }

    bool settle()
    {
        for (Values wanted; solveMembers(wanted);)
        {
            double step = 1;
            int blocking = -1;
            for (int i = constraints_.equalities; i < static_cast<int>(wanted.size()); ++i)
            {
                const double now = members_[i].multiplier;
                if (wanted[i] < 0 && now / (now - wanted[i]) < step)
                {
                    step = now / (now - wanted[i]);
                    blocking = i;
                }
            }
            for (size_t i = 0; i < wanted.size(); ++i)
                members_[i].multiplier += step * (wanted[i] - members_[i].multiplier);
            if (blocking < 0)
                return true;
            remove(blocking);
        }
        return false;
    }

    const Constraints& constraints_;
    const Mat_<double>& inverseGram_;
    const Values& minimum_;
    std::vector<Member> members_;
};

bool constrain(Mat_<double> gram, const Constraints& constraints, Values& solution)
{
    Mat_<double> inverse = Mat_<double>::eye(gram.size());
    const Values minimum = solution;
    return solveSymmetric(gram, inverse[0], inverse.cols) &&
           ActiveSet(constraints, inverse, minimum).solve(solution);
}

} // namespace

bool NormalEquations::improve(Values& coefficients, double largestSum,
                              const Constraints& constraints) const
{
    for (const double ridge : {1e-13, 1e-10, 1e-8, 1e-6, 1e-4, 1e-2})
    {
        const auto ridged = [&] {
            Mat_<double> matrix = gram.clone();
            for (int k = 0; k < matrix.rows; ++k)
                matrix(k, k) += ridge * samples;
            return matrix;
        };
        Mat_<double> matrix = ridged();
        Values solution = products;
        if (!solveSymmetric(matrix, solution.data(), 1))
            continue;
        for (size_t k = 0; k < solution.size(); ++k)
            solution[k] += coefficients[k];
        const auto modest = [&] { return norm(solution, NORM_L1) <= largestSum; };
        if (modest() &&
            (constraints.rows.empty() || (constrain(ridged(), constraints, solution) && modest())))
        {
            coefficients = solution;
            return true;
        }
    }
    return false;
}

} // namespace cv::ximgproc::fbf
